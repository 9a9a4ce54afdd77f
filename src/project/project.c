/* Each file with a main starts a program. The files that the build treats as a library, or that no
 * program needs, form further programs in which every exported function is an entry. */
#include "project/project.h"

#include "report/source.h"

static const char *keep_named_files(project *project)
{
    if (!project->named_files.count)
        return NULL;
    string_list paths = {0}, known = {0};
    vec_each (name, &project->named_files)
        arena_push(project->arena, &paths, absolute_path(NULL, *name, project->arena));
    uint32_t kept = 0;
    vec_each (file, &project->files) {
        arena_push(project->arena, &known, file->unit.path);
        if (list_has(&paths, file->unit.path))
            project->files.items[kept++] = *file;
    }
    project->files.count = kept;
    vec_each (path, &paths) {
        if (!list_has(&known, *path))
            return arena_format(project->arena, "%s has no compile command in %s", *path,
                                project->path);
    }
    return NULL;
}

static void drop_other_languages(project *project, report *report)
{
    uint32_t kept = 0;
    vec_each (file, &project->files)
        if (file->is_c)
            project->files.items[kept++] = *file;
        else
            arena_push(
                &report->arena, &report->assumptions,
                arena_format(&report->arena, "%s is not C, and is left out", file->unit.path));
    project->files.count = kept;
}

/* With one main and no targets to go by, all files belong to it, even those that only hold a
 * constructor. */
static void link_programs(project *project)
{
    uint32_t main_count = 0;
    vec_each (file, &project->files)
        main_count += file->has_main;
    vec_each (main_file, &project->files) {
        if (!main_file->has_main)
            continue;
        linkage program = {0};
        linkage_add(&program, main_file);
        vec_each (file, &project->files)
            if (share_a_target(main_file, file) || (main_count == 1 && !main_file->targets.count))
                linkage_add(&program, file);
        linkage_complete(&program, &project->files);
        vec_push(&project->programs, program);
    }
}

static bool target_has_main(const project *project, const char *target)
{
    vec_each (file, &project->files)
        if (file->has_main && list_has(&file->targets, target))
            return true;
    return false;
}

static bool is_library_file(const project *project, const project_file *file)
{
    if (file->has_main)
        return false;
    vec_each (target, &file->targets)
        if (!target_has_main(project, *target))
            return true;
    if (file->is_position_independent && !file->targets.count)
        return true;
    vec_each (program, &project->programs)
        if (linkage_has(program, file))
            return false;
    return true;
}

static void link_libraries(project *project)
{
    vec_each (file, &project->files) {
        bool is_placed = !is_library_file(project, file);
        vec_each (library, &project->libraries)
            is_placed = is_placed || linkage_add(library, file);
        if (!is_placed) {
            vec_push(&project->libraries, (linkage){0});
            linkage_add(&vec_last(&project->libraries), file);
        }
    }
}

/* A named entry is verified in the first program that has its file, but a main in its own. */
static void add_named_entries(project *project, const project_file *file, program_plan *plan)
{
    arena *arena = project->arena;
    vec_each (name, &project->entries) {
        const char *key = arena_format(arena, "%s %s", *name, file->unit.path);
        if ((!list_has(&file->functions, *name) && !list_has(&file->static_functions, *name)) ||
            list_has(&project->found_entries, key))
            continue;
        arena_push(arena, &project->found_entries, key);
        arena_push(arena, &project->found_entries, *name);
        arena_push(arena, &plan->entries, *name);
    }
}

static void add_plan(project *project, linkage *linkage)
{
    arena *arena = project->arena;
    program_plan plan = {0};
    const project_file *first = linkage->files.items[0];
    vec_each (file, &linkage->files) {
        if (project->entries.count)
            add_named_entries(project, *file, &plan);
        else if (!first->has_main)
            vec_each (name, &(*file)->functions)
                arena_push(arena, &plan.entries, *name);
    }
    if (first->has_main && !project->entries.count)
        arena_push(arena, &plan.entries, "main");
    if (first->has_main && project->programs.count > 1) {
        sources here = {.root = absolute_path(NULL, ".", arena)};
        plan.label = arena_string(arena, repository_path(&here, first->unit.path));
        sources_free(&here);
    }
    linkage_complete(linkage, &project->files);
    vec_each (file, &linkage->files)
        arena_push(arena, &plan.units, (*file)->unit);
    if (project->plans->count)
        plan.first_index =
            vec_last(project->plans).first_index + vec_last(project->plans).entries.count;
    if (plan.entries.count)
        arena_push(arena, project->plans, plan);
    linkage_free(linkage);
}

static const char *check_entries(const project *project)
{
    vec_each (name, &project->entries)
        if (!list_has(&project->found_entries, *name))
            return arena_format(project->arena,
                                "--entry %s: no file of the project that compiles defines it",
                                *name);
    return project->plans->count
               ? NULL
               : "nothing to verify: no C file of the project compiles and exports a function";
}

const char *read_project(project *project, report *report)
{
    const char *failure = read_compile_commands(project->path, &project->extra_flags,
                                                &project->files, project->arena);
    failure = failure ? failure : keep_named_files(project);
    if (!failure)
        drop_other_languages(project, report);
    return failure;
}

const char *plan_programs(project *project, plan_list *plans)
{
    project->plans = plans;
    link_programs(project);
    link_libraries(project);
    vec_each (library, &project->libraries)
        add_plan(project, library);
    vec_each (program, &project->programs)
        add_plan(project, program);
    vec_free(&project->libraries);
    vec_free(&project->programs);
    return check_entries(project);
}
