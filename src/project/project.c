/* The course of planning: read the commands, find each file's machine, merge configurations that
 * give the same code, work out the links, and choose the entries. */
#include "project/project.h"

#include "env/harness.h"
#include "project/entries.h"
#include "project/interface/clients.h"
#include "project/interface/listing.h"
#include "project/link/elf.h"
#include "project/paths.h"
#include "project/target/target.h"
#include "project/words.h"

static const char *checkout_around(const char *folder, arena *arena)
{
    for (; folder[1]; folder = parent_folder(folder, arena))
        if (path_exists(arena_format(arena, "%s/.git", folder)))
            break;
    return folder;
}

/* These hold the system's compilers and the user's own, whatever else lies in them. */
static void add_tree(project *project, const char *folder)
{
    const char *home = getenv("HOME");
    if (!matches_any(folder, "/ /usr /usr/local /opt /home") &&
        !(home && strcmp(folder, home) == 0))
        add_once(&project->trees, folder, project->arena);
}

static void list_trees(project *project)
{
    arena *arena = project->arena;
    const char *build = project->database.folder;
    const char *root = settled_path(NULL, project->source_root ? project->source_root : ".", arena);
    add_tree(project, root);
    add_tree(project, checkout_around(root, arena));
    add_tree(project, build);
    add_tree(project, checkout_around(build, arena));
    const char *sources = NULL;
    vec_each (file, &project->database.files) {
        const char *folder = parent_folder((*file)->unit.path, arena);
        add_tree(project, common_folder(build, folder, arena));
        sources = sources ? common_folder(sources, folder, arena) : folder;
    }
    if (sources) {
        add_tree(project, sources);
        add_tree(project, checkout_around(sources, arena));
    }
}

/* Naming a file overrules its exclusion. */
static const char *select_files(project *project)
{
    arena *arena = project->arena;
    string_list named = {0}, known = {0};
    vec_each (name, &project->named_files)
        arena_push(arena, &named, settled_path(NULL, *name, arena));
    vec_each (item, &project->database.files) {
        project_file *file = *item;
        if (list_has(&named, file->unit.path))
            arena_push(arena, &known, file->unit.path);
        else if (file->status == FILE_ANALYSED && named.count)
            file->status = FILE_NOT_NAMED;
        else if (file->status == FILE_ANALYSED &&
                 selects_file(project->config, &project->config->excluded, file->unit.path, arena))
            file->status = FILE_EXCLUDED;
        if (file->status != FILE_ANALYSED)
            read_object_symbols(file, arena);
    }
    vec_each (path, &named)
        if (!list_has(&known, *path))
            return arena_format(arena, "%s has no compile command in %s", *path, project->path);
    return NULL;
}

bool is_to_be_probed(const project_file *file)
{
    return !file->failure &&
           (file->status == FILE_ANALYSED || (file->status == FILE_EXCLUDED && !file->has_symbols));
}

const char *read_project(project *project)
{
    const char *failure = read_compile_commands(project->path, &project->database, project->arena);
    failure = failure ? failure : select_files(project);
    if (failure)
        return failure;
    list_trees(project);
    file_list compiled = {0};
    vec_each (file, &project->database.files)
        if (is_to_be_probed(*file))
            arena_push(project->arena, &compiled, *file);
    choose_targets(&compiled, &(target_request){project->clang, &project->trees,
                                                &project->extra_flags, project->arena});
    return NULL;
}

static bool give_same_code(const project_file *a, const project_file *b)
{
    if (a->status != b->status)
        return false;
    if (a->summary.digest && b->summary.digest)
        return strcmp(a->summary.digest, b->summary.digest) == 0;
    return a->status != FILE_ANALYSED;
}

static void absorb_twin(project_file *file, const project_file *twin, arena *arena)
{
    string_list shared = {0};
    vec_each (setting, &file->settings_shown)
        if (list_has(&twin->settings_shown, *setting))
            arena_push(arena, &shared, *setting);
    file->settings_shown = shared;
    vec_each (output, &twin->outputs)
        add_once(&file->outputs, *output, arena);
    file->is_position_independent |= twin->is_position_independent;
}

/* Flags such as -DPIC or -Dlib_EXPORTS often change nothing in a file. */
static void merge_equal_twins(file_list *files, arena *arena)
{
    uint32_t kept = 0;
    vec_each (item, files) {
        project_file *file = *item, *equal = NULL;
        for (uint32_t i = kept; i && are_twins(files->items[i - 1], file); i--)
            equal = give_same_code(files->items[i - 1], file) ? files->items[i - 1] : equal;
        if (equal) {
            absorb_twin(equal, file, arena);
            continue;
        }
        if (kept && are_twins(files->items[kept - 1], file))
            files->items[kept - 1]->has_twins = file->has_twins = true;
        files->items[kept++] = file;
    }
    files->count = kept;
}

/* Those that define a function of `api`. The headers are read once for each configuration. */
static file_list list_public_files(const project *project)
{
    const string_list *api = &project->config->api;
    arena *arena = project->arena;
    file_list public_files = {0}, first_of_kind = {0};
    VEC(listing) declared = {0};
    vec_each (item, &project->database.files) {
        project_file *file = *item;
        if (file->status != FILE_ANALYSED || file->has_main || !api->count)
            continue;
        uint32_t kind = 0;
        while (kind < declared.count && !have_same_settings(first_of_kind.items[kind], file))
            kind++;
        if (kind == declared.count) {
            arena_push(arena, &first_of_kind, file);
            load_request request = {.units = &file->unit,
                                    .unit_count = 1,
                                    .clang = project->clang,
                                    .cache = project->cache};
            arena_push(arena, &declared, list_headers(api, &request, arena));
        }
        bool is_public = list_has(&file->functions, FUZZ_TARGET);
        vec_each (name, &file->functions)
            is_public |= find_declaration_in(&declared.items[kind], *name, api) != NULL;
        if (is_public)
            arena_push(arena, &public_files, file);
    }
    vec_each (names, &declared)
        listing_free(names);
    return public_files;
}

/* Which of them use a library is for the loading of that library to say. */
static void offer_clients(const project *project, plan_list *plans)
{
    program_plan all = {0};
    vec_each (item, &project->database.files) {
        const project_file *file = *item;
        const char *shared =
            common_folder(file->unit.path, project->database.folder, project->arena);
        if ((file->status == FILE_ANALYSED || file->status == FILE_NOT_NAMED ||
             file->status == FILE_EXCLUDED) &&
            (file->has_main || is_named_like_client(file->unit.path + strlen(shared))))
            arena_push(project->arena, &all.clients, file->unit);
    }
    vec_each (plan, plans)
        plan->clients = all.clients;
}

static bool is_named_in_a_plan(const plan_list *plans, const char *path, arena *arena)
{
    const char *quoted = arena_format(arena, "`%s`", path);
    vec_each (plan, plans)
        if (strstr(join_words(&plan->conditions, arena), quoted) ||
            strstr(join_words(&plan->assumptions, arena), quoted))
            return true;
    return false;
}

/* A file in another language that no C code is linked with is a condition of no proof. */
static void note_what_is_left_out(project *project, const plan_list *plans)
{
    arena *arena = project->arena;
    vec_each (file, &project->database.files)
        if (is_other_language(*file) && !project->named_files.count &&
            !is_named_in_a_plan(plans, shown_path((*file)->unit.path, arena), arena))
            arena_push(arena, &project->assumptions,
                       arena_format(arena, "%s is not C, and is left out",
                                    shown_path((*file)->unit.path, arena)));
    file_list excluded = {0};
    vec_each (file, &project->database.files)
        if ((*file)->status == FILE_EXCLUDED)
            arena_push(arena, &excluded, *file);
    if (excluded.count)
        arena_push(arena, &project->assumptions,
                   arena_format(arena, "%s%s excluded in %s, and not verified",
                                shown_path(excluded.items[0]->unit.path, arena),
                                excluded.count > 1 ? arena_format(arena, " and %u more files are",
                                                                  excluded.count - 1)
                                                   : " is",
                                base_name(project->config->path)));
}

static uint32_t count_programs(const product_list *products)
{
    uint32_t count = 0;
    vec_each (product, products)
        count += product->is_program;
    return count;
}

const char *plan_programs(project *project, plan_list *plans)
{
    arena *arena = project->arena;
    database *database = &project->database;
    vec_each (file, &database->files) {
        if ((*file)->failure && (*file)->status == FILE_ANALYSED) {
            (*file)->status = FILE_FAILED;
            read_object_symbols(*file, arena);
        }
    }
    merge_equal_twins(&database->files, arena);
    link_graph graph = build_link_graph(&(build_folder){database->folder, &database->files,
                                                        &project->trees, &database->links, arena});
    file_list public_files = list_public_files(project);
    product_list products = list_products(&graph, &public_files);
    entry_request request = {{&graph, project->config, count_programs(&products) > 1, arena},
                             &project->entries,
                             &project->assumptions};
    const char *failure = plan_entries(&request, &products, plans);
    note_what_is_left_out(project, plans);
    offer_clients(project, plans);
    link_graph_free(&graph);
    return failure;
}
