/* The evidence is asked for in the order of its strength, and the search for binaries is spared if
 * the build system has placed every file. */
#include "project/link/graph.h"

#include "project/link/binaries.h"
#include "project/link/elf.h"
#include "project/paths.h"
#include "project/words.h"

/* Lists of files, by a name that they define or an output that they have. */
static void add_to_index(link_graph *graph, string_map *indices, const char *key,
                         project_file *file)
{
    uint64_t index = string_map_get(indices, key);
    if (!index || !graph->lists.items) {
        arena_push(graph->arena, &graph->lists, (file_list){0});
        string_map_put(indices, key, index = graph->lists.count);
    }
    arena_push(graph->arena, &graph->lists.items[index - 1], file);
}

static file_list look_up(const link_graph *graph, const string_map *indices, const char *key)
{
    uint64_t index = string_map_get(indices, key);
    return index && graph->lists.items ? graph->lists.items[index - 1] : (file_list){0};
}

file_list definers_of(const link_graph *graph, const char *name)
{
    return look_up(graph, &graph->definer_indices, name);
}

static void index_definitions(link_graph *graph)
{
    const project_file *last_main = NULL;
    vec_each (file, &graph->files) {
        vec_each (symbol, &(*file)->summary.symbols)
            if (symbol->traits & SYMBOL_DEFINED)
                add_to_index(graph, &graph->definer_indices, symbol->name, *file);
        graph->main_count += (*file)->has_main && !(last_main && are_twins(last_main, *file));
        last_main = (*file)->has_main ? *file : last_main;
    }
    vec_each (file, &graph->files) {
        vec_each (symbol, &(*file)->summary.symbols) {
            file_list others = definers_of(graph, symbol->name);
            for (uint32_t i = 0;
                 is_strong_definition(symbol->traits) && !(*file)->has_rivals && i < others.count;
                 i++)
                (*file)->has_rivals =
                    others.items[i] != *file && !are_twins(others.items[i], *file) &&
                    is_strong_definition(find_symbol(others.items[i], symbol->name)->traits);
        }
    }
}

static bool is_version_of(const char *path, const char *library)
{
    return after_prefix(path, library) && matches_any(path + strlen(library), ".[0-9]*");
}

/* Before the build has run, the link from libx.so to libx.so.1.2 is not there to be followed. */
static link_step *find_library(const link_graph *graph, const char *path)
{
    link_step *found = find_step(&graph->steps, path);
    vec_each (step, &graph->steps)
        if (!found && (*step)->kind == LINK_SHARED &&
            (is_version_of((*step)->output, path) || is_version_of(path, (*step)->output)))
            found = *step;
    return found;
}

/* Where the loader would look is not known, so the name must be unique. */
static link_step *find_by_soname(const link_graph *graph, const char *soname)
{
    link_step *found = NULL;
    vec_each (step, &graph->steps) {
        if ((*step)->kind != LINK_SHARED ||
            strcmp((*step)->soname ? (*step)->soname : base_name((*step)->output),
                   base_name(soname)) != 0)
            continue;
        if (found)
            return NULL;
        found = *step;
    }
    return found;
}

static link_step *search_library(const link_graph *graph, const link_step *user,
                                 const link_input *input)
{
    arena *arena = graph->arena;
    const char *name = input->library, *exact = after_prefix(name, ":");
    if (user->evidence == FROM_BINARY && exact)
        return find_by_soname(graph, exact);
    vec_each (folder, &user->library_folders) {
        const char *names[] = {exact ? exact : arena_format(arena, "lib%s.so", name),
                               exact ? exact : arena_format(arena, "lib%s.a", name)};
        for (size_t i = input->is_static; i < COUNT_OF(names); i++) {
            link_step *found = find_library(graph, settled_path(*folder, names[i], arena));
            if (found)
                return found;
        }
    }
    return NULL;
}

static void add_prebuilt_object(link_graph *graph, string_map *outputs, const char *path)
{
    project_file *file = file_without_command(path, path, graph->arena);
    arena_push(graph->arena, &graph->files, file);
    add_to_index(graph, outputs, path, file);
}

/* Of the files that are compiled straight into a binary, all are in it, unless they are rivals. */
static void add_compiled_files(link_step *step, link_input input, const file_list *files,
                               arena *arena)
{
    uint32_t first = step->inputs.count;
    vec_each (file, files) {
        uint32_t at = first;
        while (at < step->inputs.count && !is_object_path(input.path) &&
               !are_rivals(*file, step->inputs.items[at].files.items[0]))
            at++;
        if (at == step->inputs.count)
            arena_push(arena, &step->inputs, input);
        arena_push(arena, &step->inputs.items[at].files, *file);
    }
}

static void connect_input(link_graph *graph, string_map *outputs, const char *folder,
                          link_step *step, link_input input)
{
    if (input.library)
        input.step = search_library(graph, step, &input);
    else if (input.path && strcmp(input.path, step->output) != 0)
        input.step = find_library(graph, input.path);
    if (input.step || input.files.count) {
        arena_push(graph->arena, &step->inputs, input);
        return;
    }
    if (!input.path) {
        vec_each (searched, &step->library_folders)
            step->has_unknown_library |=
                is_within(*searched, folder) &&
                matching_paths(*searched, arena_format(graph->arena, "lib%s.*", input.library),
                               graph->arena)
                    .count;
        return;
    }
    if (is_object_path(input.path) && !look_up(graph, outputs, input.path).count)
        add_prebuilt_object(graph, outputs, input.path);
    file_list files = look_up(graph, outputs, input.path);
    add_compiled_files(step, input, &files, graph->arena);
    step->has_unknown_library |=
        !files.count && (is_within(input.path, folder) || !path_exists(input.path));
}

static void connect_steps(link_graph *graph, const char *folder)
{
    string_map outputs = {0};
    vec_each (file, &graph->files)
        vec_each (output, &(*file)->outputs)
            add_to_index(graph, &outputs, *output, *file);
    vec_each (item, &graph->steps) {
        link_step *step = *item, given = *step;
        if (step->is_connected)
            continue;
        step->is_connected = true;
        bool has_own_files = false;
        step->inputs = (__typeof__(step->inputs)){0};
        vec_each (input, &given.inputs) {
            bool is_own = input->path && strcmp(input->path, step->output) == 0;
            if (!is_own || !has_own_files)
                connect_input(graph, &outputs, folder, step, *input);
            has_own_files |= is_own;
        }
        vec_each (input, &step->inputs) {
            vec_each (file, &input->files) {
                (*file)->is_placed = true;
                (*file)->is_in_target |= step->evidence != FROM_BINARY;
                (*file)->is_in_library |= step->kind != LINK_EXECUTABLE;
            }
        }
    }
    string_map_free(&outputs);
}

static bool commands_name_all_files(const link_graph *graph)
{
    string_map named = {0};
    vec_each (step, &graph->steps)
        vec_each (input, &(*step)->inputs)
            if ((*step)->evidence == FROM_COMMAND && input->path)
                string_map_put(&named, input->path, 1);
    bool names_all = true;
    vec_each (file, &graph->files)
        names_all &=
            (*file)->status != FILE_ANALYSED || string_map_get(&named, (*file)->outputs.items[0]);
    string_map_free(&named);
    return names_all;
}

/* A database may have been copied away from its build. CMake keeps a target's objects in NAME.dir/,
 * and Meson in NAME.p/, which still tells which files belong together. */
static void add_targets_by_folder(link_graph *graph)
{
    arena *arena = graph->arena;
    vec_each (file, &graph->files) {
        vec_each (object, &(*file)->outputs) {
            const char *end = strstr(*object, ".dir/");
            end = end ? end : strstr(*object, ".p/");
            if (!end || (*file)->is_placed)
                continue;
            if (matches_any(end,
                            ".dir/Debug/* .dir/Release/* .dir/RelWithDebInfo/* .dir/MinSizeRel/*"))
                end = strchr(end + strlen(".dir/"), '/');
            const char *target = arena_format(arena, "%.*s", (int)(end - *object), *object);
            link_step *step = open_step(&graph->steps, target, LINK_ARCHIVE, FROM_OBJECTS, arena);
            if (!step || step->is_connected)
                continue;
            add_path_input(step, *object, arena);
            step->kind = (*file)->has_main ? LINK_EXECUTABLE : step->kind;
        }
    }
}

link_graph build_link_graph(const build_folder *folder)
{
    read_build_system(folder);
    link_graph graph = {.files = *folder->files, .steps = *folder->steps, .arena = folder->arena};
    if (!commands_name_all_files(&graph))
        read_built_binaries(&graph.files, folder->trees, &graph.steps, graph.arena);
    connect_steps(&graph, folder->path);
    add_targets_by_folder(&graph);
    connect_steps(&graph, folder->path);
    index_definitions(&graph);
    return graph;
}

void link_graph_free(link_graph *graph)
{
    string_map_free(&graph->definer_indices);
}
