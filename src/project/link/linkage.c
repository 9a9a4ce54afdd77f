/* The analysis takes a flat list of files in which a name has one meaning. A process is not like
 * that: the loader gives a name to the first image that exports it, and an image keeps its hidden
 * names to itself. So definitions that lose are withdrawn, and hidden names that would clash are
 * renamed. */
#include "project/link/linkage.h"

#include "project/link/gather.h"
#include "project/paths.h"
#include "project/words.h"

#include <ctype.h>

typedef struct binder {
    linkage *linkage;
    VEC(const image *) images; /* in the loader's order */
    VEC(uint32_t) image_of;    /* for each member */
    string_map winners;        /* for each final name, the member that defines it, plus 1 */
    string_map is_strong;      /* whether it does so strongly */
    VEC(string_map) new_names; /* for each image, the names that it keeps to itself */
    arena *arena;
} binder;

static void list_images(binder *binder, const image *root)
{
    arena_push(binder->arena, &binder->images, root);
    for (uint32_t i = 0; i < binder->images.count; i++) {
        vec_each (library, &binder->images.items[i]->libraries) {
            uint32_t at = 0;
            while (at < binder->images.count && binder->images.items[at] != *library)
                at++;
            if (at == binder->images.count)
                arena_push(binder->arena, &binder->images, *library);
        }
    }
}

/* In a binary, a name that a version script has hidden shows as local. */
static bool hides(const image *image, const char *name)
{
    const file_symbol *linked = find_symbol(&image->step->binary, name);
    return string_map_get(&image->definitions, name) & SYMBOL_HIDDEN ||
           (image->step->kind == LINK_SHARED && linked && linked->traits & SYMBOL_HIDDEN);
}

static bool is_known_elsewhere(const binder *binder, uint32_t index, const char *name)
{
    for (uint32_t i = 0; i < binder->images.count; i++) {
        const image *image = binder->images.items[i];
        if (i != index &&
            (string_map_get(&image->definitions, name) || string_map_get(&image->is_needed, name)))
            return true;
    }
    return false;
}

/* The root's names stay, since its entries are found by them. Returns whether the file has a name
 * that its image keeps to itself. */
static bool mark_private_names(binder *binder, uint32_t index, const project_file *file)
{
    bool has_any = false;
    vec_each (symbol, &file->summary.symbols) {
        const char *name = symbol->name;
        if (index && symbol->traits & SYMBOL_DEFINED && is_known_elsewhere(binder, index, name) &&
            (hides(binder->images.items[index], name) || hides(binder->images.items[0], name))) {
            string_map_put(&binder->new_names.items[index], name, 1);
            has_any = true;
        }
    }
    return has_any;
}

static void list_members(binder *binder)
{
    file_list listed = {0};
    for (uint32_t i = 0; i < binder->images.count; i++) {
        arena_push(binder->arena, &binder->new_names, (string_map){0});
        vec_each (file, &binder->images.items[i]->files) {
            if (!mark_private_names(binder, i, *file) && has_file(&listed, *file))
                continue;
            arena_push(binder->arena, &listed, *file);
            arena_push(binder->arena, &binder->linkage->members,
                       (member){.file = *file, .is_own = !i});
            arena_push(binder->arena, &binder->image_of, i);
        }
    }
}

static const char *final_name(const binder *binder, uint32_t member, const file_symbol *symbol)
{
    uint32_t index = binder->image_of.items[member];
    const char *name = symbol->traits & SYMBOL_DEFINED
                           ? symbol->name
                           : bound_name(binder->images.items[index], symbol->name, binder->arena);
    return string_map_get(&binder->new_names.items[index], name)
               ? arena_format(binder->arena, "%s.%u", name, index)
               : name;
}

/* Within an image a strong definition beats a weak one. Between images, only the order counts. */
static void choose_winners(binder *binder, uint32_t member)
{
    vec_each (symbol, &binder->linkage->members.items[member].file->summary.symbols) {
        if (!(symbol->traits & SYMBOL_DEFINED))
            continue;
        const char *name = final_name(binder, member, symbol);
        uint64_t winner = string_map_get(&binder->winners, name);
        if (winner && (binder->image_of.items[winner - 1] != binder->image_of.items[member] ||
                       string_map_get(&binder->is_strong, name) || symbol->traits & SYMBOL_WEAK))
            continue;
        string_map_put(&binder->winners, name, member + 1);
        string_map_put(&binder->is_strong, name, !(symbol->traits & SYMBOL_WEAK));
    }
}

static void withdraw_loser(binder *binder, uint32_t member, const file_symbol *symbol,
                           uint32_t winner)
{
    linkage *linkage = binder->linkage;
    const project_file *other = linkage->members.items[winner].file;
    const link_step *step = binder->images.items[binder->image_of.items[member]]->step;
    if (symbol->traits & SYMBOL_TENTATIVE && other->status == FILE_ANALYSED)
        return;
    arena_push(binder->arena, &linkage->changes, (symbol_change){member, symbol->name, NULL});
    if (step->may_bind_locally && binder->image_of.items[winner] != binder->image_of.items[member])
        linkage->doubt =
            arena_format(binder->arena,
                         "`%s` is defined both in %s and in %s, and the flags of its link leave "
                         "open which one the library uses; rename one of them",
                         symbol->name, base_name(step->output), base_name(other->unit.path));
}

/* A name is renamed before another takes its place: malloc becomes __wrap_malloc, and only then
 * __real_malloc becomes malloc. */
static void bind_names(binder *binder, uint32_t index, bool of_real_functions)
{
    member *member = &binder->linkage->members.items[index];
    vec_each (symbol, &member->file->summary.symbols) {
        if ((after_prefix(symbol->name, "__real_") != NULL) != of_real_functions)
            continue;
        const char *name = final_name(binder, index, symbol);
        uint32_t winner = (uint32_t)string_map_get(&binder->winners, name) - 1;
        if (winner != UINT32_MAX && winner != index) {
            arena_push(binder->arena, &member->suppliers, winner);
            if (symbol->traits & SYMBOL_DEFINED)
                withdraw_loser(binder, index, symbol, winner);
        }
        if (strcmp(name, symbol->name) != 0)
            arena_push(binder->arena, &binder->linkage->changes,
                       (symbol_change){index, symbol->name, name});
    }
}

static linkage bind_attempt(const attempt *attempt)
{
    linkage linkage = {.step = attempt->images.items[0]->step,
                       .is_inferred = attempt->has_inferred,
                       .is_guessed = attempt->is_guessed,
                       .guesses = attempt->guesses,
                       .disputed = attempt->disputed};
    binder binder = {.linkage = &linkage, .arena = attempt->arena};
    list_images(&binder, attempt->images.items[0]);
    list_members(&binder);
    for (uint32_t i = 0; i < linkage.members.count; i++)
        choose_winners(&binder, i);
    for (uint32_t i = 0; i < linkage.members.count; i++) {
        const project_file *file = linkage.members.items[i].file;
        bind_names(&binder, i, false);
        bind_names(&binder, i, true);
        /* Each twin is in some program, but not each with each of two other files. */
        linkage.is_guessed |= attempt->disputed && file->has_rivals && !file->has_main &&
                              linkage.step->kind == LINK_EXECUTABLE;
    }
    vec_each (names, &binder.new_names)
        string_map_free(names);
    string_map_free(&binder.winners);
    string_map_free(&binder.is_strong);
    return linkage;
}

static bool has_same_files(const linkage_list *linkages, const linkage *linkage)
{
    vec_each (other, linkages)
        if (hash_reachable_files(other, WHOLE_LINKAGE) ==
            hash_reachable_files(linkage, WHOLE_LINKAGE))
            return true;
    return false;
}

linkage_list link_candidates(const link_graph *graph, const link_step *step)
{
    attempt attempt = {.graph = graph, .arena = graph->arena};
    linkage_list candidates = {0};
    bool has_more = true;
    for (uint32_t count = 0; has_more && count < MOST_CANDIDATES; count++) {
        gather_image(&attempt, step);
        linkage candidate = bind_attempt(&attempt);
        if (!has_same_files(&candidates, &candidate))
            arena_push(graph->arena, &candidates, candidate);
        has_more = finish_attempt(&attempt);
    }
    if (has_more) {
        candidates.count = 1;
        candidates.items[0].doubt = arena_format(
            graph->arena,
            "the build does not tell whether %s is part of it, and more than %d links "
            "are possible; build it afresh without stripping, so that its binary tells",
            base_name(candidates.items[0].disputed->unit.path), MOST_CANDIDATES);
    }
    return candidates;
}

static bool starts_up(project_file *file, arena *arena)
{
    return file->status == FILE_ASSEMBLY &&
           (file->has_symbols ? file->summary.acts_unasked : file_mentions(file, "main", arena));
}

/* A vector table names functions too, but in directives or macros. A directive with a local label
 * is a constant for an instruction. */
static bool is_named_by_instruction(const char *source, const char *name, arena *arena)
{
    static const char patterns[] =
        "b b.? bl bl.? blx bx ldr ldr.? adr adrp mov* lea* j jal jalr jmp "
        "rjmp call* rcall tail la lla lui .L*: [0-9]:";
    char *rest = arena_string(arena, source);
    for (char *line; (line = strsep(&rest, "\n;"));) {
        if (!mentions(line, name))
            continue;
        for (char *c = line; *c; c++)
            *c = c > line && c[-1] == '.' && *c == 'L' ? *c : (char)tolower((unsigned char)*c);
        for (const char *word; (word = strsep(&line, " \t"));)
            if (*word && matches_any(word, patterns))
                return true;
    }
    return false;
}

bool is_called_at_start(const linkage *linkage, const char *name, arena *arena)
{
    if (matches_any(name, "main *[hH]andler *_isr *_ISR *trap"))
        return false;
    vec_each (member, &linkage->members)
        if (starts_up(member->file, arena) && file_mentions(member->file, name, arena) &&
            is_named_by_instruction(member->file->source, name, arena))
            return true;
    return false;
}

bool is_used_unseen(const linkage *linkage, const char *name, bool is_function, arena *arena)
{
    vec_each (member, &linkage->members) {
        project_file *file = member->file;
        if (file->status == FILE_ANALYSED || (is_function && !is_other_language(file)))
            continue;
        if (!(is_function && starts_up(file, arena)) &&
            (file->has_symbols ? find_symbol(file, name) != NULL
                               : file_mentions(file, name, arena)))
            return true;
    }
    return false;
}

uint64_t hash_reachable_files(const linkage *linkage, uint32_t first)
{
    bool *is_reached = allocate_zeroed(linkage->members.count + 1, sizeof *is_reached);
    VEC(uint32_t) waiting = {0};
    for (uint32_t i = 0; i < linkage->members.count; i++)
        if (first == WHOLE_LINKAGE || i == first ||
            linkage->members.items[i].file->summary.acts_unasked)
            vec_push(&waiting, i);
    uint64_t hash = 0;
    while (waiting.count) {
        uint32_t index = vec_pop(&waiting);
        if (is_reached[index])
            continue;
        is_reached[index] = true;
        const member *member = &linkage->members.items[index];
        uint64_t own = hash_mix(0, (uintptr_t)member->file);
        vec_each (supplier, &member->suppliers) {
            own = hash_mix(own, (uintptr_t)linkage->members.items[*supplier].file);
            vec_push(&waiting, *supplier);
        }
        hash += hash_mix(own, 1);
    }
    vec_free(&waiting);
    free(is_reached);
    return hash;
}
