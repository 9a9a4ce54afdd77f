/* A project's files are each compiled once before anything is verified, since their symbols tell
 * which programs they form. */
#include "run/planning.h"

#include "project/project.h"
#include "run/contracts.h"
#include "run/probe.h"
#include "run/program.h"
#include "run/workers.h"

void skip_file(const options *options, report *report, const char *path, const char *cause)
{
    tell(options->listener, "skipping %s: %.*s", path, (int)strlen(cause) - has_suffix(cause, "\n"),
         cause);
    const char *line = strstr(cause, "error: ");
    while (line && line > cause && line[-1] != '\n')
        line--;
    line = line ? line : cause;
    skipped_file file = {arena_string(&report->arena, path),
                         arena_format(&report->arena, "%.*s", (int)strcspn(line, "\n"), line)};
    arena_push(&report->arena, &report->skipped, file);
}

static bool plan_project(options *options, plan_list *plans, report *report)
{
    project project = {.path = options->project,
                       .clang = clang_of(options),
                       .cache = options->cache,
                       .source_root = options->source_root,
                       .named_files = options->files,
                       .entries = options->entries,
                       .extra_flags = options->compiler_flags,
                       .config = &options->config,
                       .arena = &options->arena};
    const char *failure = read_project(&project);
    if (!failure) {
        report->compile_seconds += probe_files(&project.database.files, options);
        if (is_asked_to_stop())
            return false;
        vec_each (file, &project.database.files)
            if ((*file)->failure && (*file)->status == FILE_ANALYSED)
                skip_file(options, report, (*file)->unit.path, (*file)->failure);
        failure = plan_programs(&project, plans);
        failure = failure ? failure : check_project_contracts(&project);
    }
    add_all(&report->assumptions, &project.assumptions, &report->arena);
    if (failure)
        tell(options->listener, "%s", failure);
    return !failure;
}

bool plan_run(options *options, plan_list *plans, report *report)
{
    if (options->project)
        return plan_project(options, plans, report);
    arena_push(&options->arena, plans, plan_from_files(options));
    return true;
}
