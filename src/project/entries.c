/* An entry is verified once for each distinct set of files that it can reach. So a function that is
 * in a static and a shared library alike costs one proof, a function in two configurations two, and
 * only the entries that reach a guessed file are verified for each candidate. */
#include "project/entries.h"

#include "project/paths.h"
#include "project/words.h"

typedef struct planner {
    const entry_request *request;
    plan_list *plans;
    uint32_t entry_count;
    map is_planned;   /* by the hash of an entry's name and of what it reaches */
    map is_in_module; /* by file */
    string_list found, excluded;
    arena *arena;
} planner;

/* A module's `main` calls its exports too, in the states that the kernel builds. */
static void mark_files_of_module(planner *planner, const product *product)
{
    bool is_module = false;
    vec_each (file, &product->own_files)
        is_module |= is_kernel_file(*file) && !(*file)->lacks_init;
    if (!is_module)
        return;
    vec_each (candidate, &product->candidates)
        vec_each (member, &candidate->members)
            map_put(&planner->is_in_module, (uintptr_t)member->file, 1);
}

static string_list wanted_names(planner *planner, const product *product, const linkage *linkage,
                                const member *member)
{
    const project_file *file = member->file;
    const config *config = planner->request->describer.config;
    string_list names = {0}, defaults = {0};
    vec_each (name, planner->request->named) {
        if (list_has(&file->functions, *name) || list_has(&file->static_functions, *name)) {
            arena_push(planner->arena, &names, *name);
            add_once(&planner->found, *name, planner->arena);
        }
    }
    if (planner->request->named->count || file->status != FILE_ANALYSED)
        return names;
    bool is_own = has_file(&product->own_files, file);
    bool is_part = map_get(&planner->is_in_module, (uintptr_t)file);
    if ((product->is_program && member->is_own && file->has_main) ||
        (is_own && is_kernel_file(file) && !(is_part && file->lacks_init)))
        arena_push(planner->arena, &defaults, "main");
    else if (is_own && !is_part)
        defaults = file->functions;
    /* What only C++ or assembly calls would otherwise be linked and never run. */
    for (uint32_t i = 0; product->is_program && !file->is_in_library && i < file->functions.count;
         i++)
        if (is_used_unseen(linkage, file->functions.items[i], true, planner->arena))
            add_once(&defaults, file->functions.items[i], planner->arena);
    vec_each (name, &defaults)
        add_once(selects_name(&config->excluded, *name) ? &planner->excluded : &names, *name,
                 planner->arena);
    return names;
}

static bool is_withdrawn(const linkage *linkage, uint32_t member, const char *name)
{
    vec_each (change, &linkage->changes)
        if (change->unit == member && strcmp(change->name, name) == 0)
            return true;
    return false;
}

/* A program is more than what main reaches: its handlers run too. */
static uint64_t hash_reach(const linkage *linkage, uint32_t member)
{
    return hash_reachable_files(
        linkage, linkage->members.items[member].file->has_main ? WHOLE_LINKAGE : member);
}

static bool is_alike_in_all(const product *product, const project_file *file, uint64_t reach)
{
    vec_each (candidate, &product->candidates) {
        uint32_t at = 0;
        while (at < candidate->members.count && candidate->members.items[at].file != file)
            at++;
        if (at == candidate->members.count || hash_reach(candidate, at) != reach)
            return false;
    }
    return true;
}

/* The entries of a candidate that depend on its guesses, or those that do not. */
static string_list new_entries(planner *planner, const product *product, const linkage *linkage,
                               bool are_guessed)
{
    string_list entries = {0};
    for (uint32_t i = 0; i < linkage->members.count; i++) {
        const member *member = &linkage->members.items[i];
        string_list names = wanted_names(planner, product, linkage, member);
        uint64_t reach = names.count ? hash_reach(linkage, i) : 0;
        if (!names.count ||
            are_guessed != (linkage->is_guessed && !is_alike_in_all(product, member->file, reach)))
            continue;
        vec_each (name, &names) {
            uint64_t key = hash_mix(hash_mix(reach, hash_string(*name)), (uintptr_t)member->file);
            if (is_withdrawn(linkage, i, *name) || map_get(&planner->is_planned, key))
                continue;
            /* A candidate of one product may be the known link of another, which must still run. */
            if (!are_guessed)
                map_put(&planner->is_planned, key, 1);
            add_once(&entries, *name, planner->arena);
        }
    }
    return entries;
}

/* Two programs may have one main and the same flags, and differ in other files. */
static void make_label_unique(planner *planner, program_plan *plan, const linkage *linkage)
{
    const char *output = linkage->step->output;
    vec_each (other, planner->plans) {
        if (!plan->label || !other->label || strcmp(other->label, plan->label) != 0 ||
            !list_has(&other->entries, plan->entries.items[0]))
            continue;
        plan->label = output ? arena_format(planner->arena, "%s in %s", plan->label,
                                            shown_path(output, planner->arena))
                             : arena_format(planner->arena, "%s, variant %u", plan->label,
                                            planner->plans->count + 1);
    }
}

/* Returns the count of its entries. */
static uint32_t add_plan(planner *planner, const product *product, linkage linkage, bool is_guessed)
{
    string_list entries = new_entries(planner, product, &linkage, is_guessed);
    if (!entries.count)
        return 0;
    linkage.is_guessed = is_guessed;
    linkage.guesses.count *= is_guessed;
    program_plan plan =
        describe_linkage(&planner->request->describer, &linkage, product->is_program);
    plan.entries = entries;
    vec_each (name, &entries)
        if (product->is_program || is_used_unseen(&linkage, *name, true, planner->arena))
            arena_push(planner->arena, &plan.sure_entries, *name);
    plan.first_index = planner->entry_count;
    plan.candidate_count = is_guessed ? product->candidates.count : 0;
    make_label_unique(planner, &plan, &linkage);
    arena_push(planner->arena, planner->plans, plan);
    return entries.count;
}

static void add_product(planner *planner, const product *product)
{
    uint32_t most = 0;
    vec_each (candidate, &product->candidates)
        planner->entry_count += add_plan(planner, product, *candidate, false);
    vec_each (candidate, &product->candidates) {
        uint32_t count = add_plan(planner, product, *candidate, true);
        most = MAX(most, count);
    }
    planner->entry_count += most;
}

const char *plan_entries(const entry_request *request, const product_list *products,
                         plan_list *plans)
{
    arena *arena = request->describer.arena;
    planner planner = {.request = request, .plans = plans, .arena = arena};
    vec_each (product, products)
        mark_files_of_module(&planner, product);
    vec_each (product, products)
        add_product(&planner, product);
    map_free(&planner.is_planned);
    map_free(&planner.is_in_module);
    vec_each (name, &planner.excluded)
        arena_push(arena, request->assumptions,
                   as_excluded(request->describer.config, *name, arena));
    vec_each (name, request->named)
        if (!list_has(&planner.found, *name))
            return arena_format(
                arena, "--entry %s: no file of the project that compiles defines it", *name);
    if (plans->count)
        return NULL;
    const config *config = request->describer.config;
    bool has_failure = false;
    vec_each (file, &request->describer.graph->files)
        has_failure |= (*file)->status == FILE_FAILED;
    return !has_failure && (config->api.count || config->excluded.files.count ||
                            config->excluded.names.count)
               ? arena_format(arena,
                              "nothing to verify: no entry is left after `api` and `exclude` in %s",
                              config->path)
               : "nothing to verify: no C file of the project compiles and exports a function";
}
