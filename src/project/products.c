/* Each executable with a main is a program, and so is each main that no known link takes. Each
 * library of the build is a library, and so are the C files of an executable that starts elsewhere.
 * The files that are left over form libraries too, so nothing that the build compiles goes
 * unverified. */
#include "project/products.h"

typedef struct catalogue {
    const link_graph *graph;
    product_list programs, libraries;
    map is_linked, is_in_library; /* by file */
    arena *arena;
} catalogue;

static link_step *make_step(const file_list *files, link_kind kind, link_evidence evidence,
                            const char *output, arena *arena)
{
    link_step *step = arena_new(arena, link_step);
    *step = (link_step){.output = output, .kind = kind, .evidence = evidence};
    vec_each (file, files) {
        link_input input = {0};
        arena_push(arena, &input.files, *file);
        arena_push(arena, &step->inputs, input);
    }
    return step;
}

static const project_file *main_of(const linkage *linkage)
{
    vec_each (member, &linkage->members)
        if (member->is_own && member->file->has_main)
            return member->file;
    return NULL;
}

static void add_library(catalogue *catalogue, linkage_list candidates, file_list files)
{
    product library = {.candidates = candidates};
    vec_each (file, &files) {
        if ((*file)->status != FILE_ANALYSED || (*file)->has_main)
            continue;
        arena_push(catalogue->arena, &library.own_files, *file);
        map_put(&catalogue->is_in_library, (uintptr_t)*file, 1);
    }
    if (library.own_files.count)
        arena_push(catalogue->arena, &catalogue->libraries, library);
}

static file_list direct_files(const link_step *step, arena *arena)
{
    file_list files = {0};
    vec_each (input, &step->inputs)
        vec_each (file, &input->files)
            arena_push(arena, &files, *file);
    return files;
}

/* If its main is C but left out, its other files are verified only where no program has them. */
static void add_executable(catalogue *catalogue, const link_step *step)
{
    product program = {.candidates = link_candidates(catalogue->graph, step), .is_program = true};
    bool has_main = false, starts_in_c = false;
    vec_each (candidate, &program.candidates) {
        const project_file *main_file = main_of(candidate);
        starts_in_c |= main_file && !is_other_language(main_file);
        if (!main_file || main_file->status != FILE_ANALYSED)
            continue;
        has_main = true;
        vec_each (member, &candidate->members)
            map_put(&catalogue->is_linked, (uintptr_t)member->file, 1);
    }
    if (has_main)
        arena_push(catalogue->arena, &catalogue->programs, program);
    else if (!starts_in_c)
        add_library(catalogue, program.candidates, direct_files(step, catalogue->arena));
}

/* A binary that was stripped or moved tells nothing. A file that could stand in for a part of a
 * known program, and is in no other, is a sign of one. */
static bool has_unplaced_alternative(const catalogue *catalogue, const project_file *main_file)
{
    vec_each (program, &catalogue->programs) {
        const linkage *known = &program->candidates.items[0];
        file_list files = {0};
        vec_each (member, &known->members)
            arena_push(catalogue->arena, &files, member->file);
        if (known->step->evidence != FROM_BINARY || !has_file(&files, main_file))
            continue;
        vec_each (file, &catalogue->graph->files)
            for (uint32_t i = 0; ((*file)->has_rivals || (*file)->has_twins) &&
                                 !(*file)->is_placed && !(*file)->has_main && i < files.count;
                 i++)
                if (are_rivals(*file, files.items[i]))
                    return true;
    }
    return false;
}

static void add_programs(catalogue *catalogue)
{
    const link_graph *graph = catalogue->graph;
    vec_each (step, &graph->steps)
        if ((*step)->kind == LINK_EXECUTABLE)
            add_executable(catalogue, *step);
    vec_each (file, &graph->files)
        if ((*file)->has_main && (*file)->status == FILE_ANALYSED &&
            (!map_get(&catalogue->is_linked, (uintptr_t)*file) ||
             has_unplaced_alternative(catalogue, *file)))
            add_executable(catalogue,
                           make_step(&(file_list){.items = file, .count = 1}, LINK_EXECUTABLE,
                                     FROM_NOTHING, NULL, catalogue->arena));
}

static bool fits_in(const file_list *group, const project_file *file)
{
    vec_each (other, group)
        if (is_kernel_file(file) || is_kernel_file(*other) ||
            ((file->has_rivals || file->has_twins) && are_rivals(*other, file)) ||
            (file->has_twins && (*other)->has_twins && !have_same_settings(file, *other)) ||
            (file->summary.layout && (*other)->summary.layout &&
             strcmp(file->summary.layout, (*other)->summary.layout) != 0))
            return false;
    return true;
}

static bool is_contested(const file_list *files, const project_file *file)
{
    for (uint32_t i = 0; (file->has_rivals || file->has_twins) && i < files->count; i++)
        if (are_rivals(file, files->items[i]))
            return true;
    return is_kernel_file(file);
}

typedef VEC(file_list) group_list;

static void add_to_a_group(group_list *groups, project_file *file, arena *arena)
{
    uint32_t at = 0;
    while (at < groups->count && !fits_in(&groups->items[at], file))
        at++;
    if (at == groups->count)
        arena_push(arena, groups, (file_list){0});
    arena_push(arena, &groups->items[at], file);
}

/* Files that cannot be linked with each other stay apart from those that have no rival, so that
 * what needs one of them is tried with each. Twins are variants of the whole, and get the rest too.
 */
static void add_file_set(catalogue *catalogue, const file_list *files, link_evidence evidence,
                         const char *output)
{
    arena *arena = catalogue->arena;
    group_list common = {0}, contested = {0};
    vec_each (file, files)
        if (!(*file)->has_main)
            add_to_a_group(is_contested(files, *file) ? &contested : &common, *file, arena);
    vec_each (group, &common)
        add_library(catalogue,
                    link_candidates(catalogue->graph,
                                    make_step(group, LINK_ARCHIVE, evidence, output, arena)),
                    *group);
    vec_each (group, &contested) {
        file_list linked = {0};
        vec_each (file, group)
            arena_push(arena, &linked, *file);
        for (uint32_t i = 0;
             common.count && group->items[0]->has_twins && i < common.items[0].count; i++)
            if (fits_in(&linked, common.items[0].items[i]))
                arena_push(arena, &linked, common.items[0].items[i]);
        add_library(catalogue,
                    link_candidates(catalogue->graph,
                                    make_step(&linked, LINK_ARCHIVE, evidence, output, arena)),
                    *group);
    }
}

static void add_shared_library(catalogue *catalogue, const link_step *step)
{
    linkage_list candidates = link_candidates(catalogue->graph, step);
    file_list files = {0};
    vec_each (candidate, &candidates)
        vec_each (member, &candidate->members)
            if (member->is_own && !has_file(&files, member->file))
                arena_push(catalogue->arena, &files, member->file);
    add_library(catalogue, candidates, files);
}

/* Make builds an archive without leaving a trace of it, but -fPIC shows what was meant. */
static void add_libraries(catalogue *catalogue, const file_list *public_files)
{
    const link_graph *graph = catalogue->graph;
    vec_each (step, &graph->steps) {
        file_list files = direct_files(*step, catalogue->arena);
        if ((*step)->kind == LINK_ARCHIVE)
            add_file_set(catalogue, &files, FROM_OBJECTS, (*step)->output);
    }
    vec_each (step, &graph->steps)
        if ((*step)->kind == LINK_SHARED)
            add_shared_library(catalogue, *step);
    file_list rest = {0};
    vec_each (file, &graph->files)
        if ((*file)->status == FILE_ANALYSED &&
            !map_get(&catalogue->is_in_library, (uintptr_t)*file) &&
            (!map_get(&catalogue->is_linked, (uintptr_t)*file) || has_file(public_files, *file) ||
             ((*file)->is_position_independent && !(*file)->is_in_target)))
            arena_push(catalogue->arena, &rest, *file);
    add_file_set(catalogue, &rest, FROM_NOTHING, NULL);
}

product_list list_products(const link_graph *graph, const file_list *public_files)
{
    catalogue catalogue = {.graph = graph, .arena = graph->arena};
    add_programs(&catalogue);
    add_libraries(&catalogue, public_files);
    vec_each (program, &catalogue.programs)
        arena_push(graph->arena, &catalogue.libraries, *program);
    map_free(&catalogue.is_linked);
    map_free(&catalogue.is_in_library);
    return catalogue.libraries;
}
