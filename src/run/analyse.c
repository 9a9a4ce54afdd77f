/* This process never loads or analyses a program itself, so it survives whatever the input does.
 * Programs with one entry run side by side; the others run in turn and share out their entries. */
#include "run/analyse.h"

#include "project/project.h"
#include "project/words.h"
#include "report/formats/json.h"
#include "run/candidates.h"
#include "run/contracts.h"
#include "run/probe.h"
#include "run/program_worker.h"

typedef struct program_task {
    const program_plan *plan;
    bool is_loaded, has_failed;
} program_task;

typedef struct analysis {
    const options *options;
    report *report;
    VEC(program_task) tasks;
    part_list uncertain;   /* held back until all candidates of a link have answered */
    string_list contracts; /* the blocks for --contracts */
    uint32_t jobs_for_each;
    progress progress;
    int status;
} analysis;

/* Tells the whole cause, and keeps its most telling line in the report. */
static void skip_file(const options *options, report *report, const char *path, const char *cause)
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
                       .source_root = options->source_root,
                       .named_files = options->files,
                       .entries = options->entries,
                       .extra_flags = options->compiler_flags,
                       .config = &options->config,
                       .arena = &options->arena};
    const char *failure = read_project(&project);
    if (!failure) {
        report->compile_seconds += probe_files(&project.database.files, options);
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

static const char *name_of_plan(const program_plan *plan)
{
    return plan->label ? plan->label : plan->units.items[0].path;
}

/* In a project, a program that cannot be loaded does not stop the others. */
static void fail_program(analysis *analysis, program_task *task, int status, const char *cause)
{
    const options *options = analysis->options;
    task->has_failed = true;
    if (options->project) {
        skip_file(options, analysis->report, name_of_plan(task->plan), cause);
    } else {
        tell(options->listener, "%.*s", (int)strlen(cause) - has_suffix(cause, "\n"), cause);
        analysis->status = status;
    }
}

/* The entries are not known yet, so the program's name stands for them unless the user gave some.
 */
static void give_up_loading(analysis *analysis, program_task *task, worker_outcome outcome)
{
    report *report = analysis->report;
    const program_plan *plan = task->plan;
    report_entry entry = {.name = name_of_plan(plan),
                          .program = plan->label,
                          .file = name_of_plan(plan),
                          .verdict = VERDICT_UNKNOWN};
    const char *activity = arena_format(&report->arena, "compiling %s", entry.file);
    entry.reason = explain_outcome(outcome, "", activity, &report->arena);
    if (only_prints(analysis->options)) {
        fail_program(analysis, task, VERDICT_UNKNOWN, entry.reason);
        return;
    }
    task->has_failed = true;
    for (uint32_t i = 0; i < MAX(plan->entries.count, 1); i++) {
        entry.name = plan->entries.count ? plan->entries.items[i] : entry.name;
        if (!plan->entries.count || is_in_shard(analysis->options, plan->first_index + i))
            arena_push(&report->arena, &report->entries, entry);
    }
}

static void add_part(analysis *analysis, program_task *task, worker_message message)
{
    report part = {0};
    const char *failure =
        report_from_json(message.bytes, message.size, &part, &analysis->report->arena);
    if (failure) {
        fail_program(analysis, task, EXIT_INTERNAL_FAULT, failure);
        return;
    }
    if (is_uncertain(task->plan))
        arena_push(&analysis->report->arena, &analysis->uncertain,
                   (planned_part){task->plan, part});
    else
        report_merge(analysis->report, &part);
    vec_each (entry, &part.entries)
        if (!entry->is_judged_by_callers || analysis->options->project)
            count_done(analysis->options->listener, &analysis->progress, entry->name);
}

static void receive(void *context, uint32_t index, worker_message message)
{
    analysis *analysis = context;
    program_task *task = &analysis->tasks.items[index];
    const run_listener *listener = analysis->options->listener;
    switch (message.tag) {
    case TAG_BAD_INPUT:
        fail_program(analysis, task, EXIT_BAD_INPUT, message.bytes);
        break;
    case TAG_LOAD_TIMEOUT:
        give_up_loading(analysis, task, WORKER_OUT_OF_TIME);
        break;
    case TAG_LOADED:
        task->is_loaded = true;
        if (!analysis->options->project)
            analysis->progress.total = (uint32_t)strtoul(message.bytes, NULL, 10);
        listener->advanced(listener->context, analysis->progress, "");
        break;
    case TAG_BAD_CONTRACT:
        if (!analysis->status)
            tell(listener, "%s", message.bytes);
        analysis->status = EXIT_BAD_INPUT;
        break;
    case TAG_CONTRACT:
        arena_push(&analysis->report->arena, &analysis->contracts,
                   arena_string(&analysis->report->arena, message.bytes));
        break;
    case TAG_DUMP:
        if (listener->output(listener->context, message.bytes, message.size))
            fail_program(analysis, task, EXIT_BAD_INPUT, "cannot write to standard output");
        break;
    default:
        add_part(analysis, task, message);
    }
}

static const char *first_bitcode_file(const program_plan *plan)
{
    vec_each (unit, &plan->units)
        if (has_suffix(unit->path, ".bc") || has_suffix(unit->path, ".ll"))
            return unit->path;
    return NULL;
}

static void end(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    analysis *analysis = context;
    program_task *task = &analysis->tasks.items[index];
    arena *arena = &analysis->report->arena;
    const char *bitcode = task->is_loaded ? NULL : first_bitcode_file(task->plan);
    if (outcome == WORKER_DONE || task->has_failed)
        return;
    /* LLVM's reader trusts its input, and may crash on a damaged file. */
    if (outcome == WORKER_CRASHED && bitcode)
        fail_program(analysis, task, EXIT_BAD_INPUT,
                     arena_format(arena, "%s: damaged bitcode: reading it failed (%s)",
                                  task->plan->units.count == 1 ? bitcode : "an input", cause));
    else if (outcome == WORKER_CRASHED || task->is_loaded)
        fail_program(analysis, task, EXIT_INTERNAL_FAULT,
                     explain_outcome(outcome, cause, "handling the program", arena));
    else
        give_up_loading(analysis, task, outcome);
}

static void run(void *context, uint32_t index, int channel)
{
    const analysis *analysis = context;
    if (!analysis->status)
        run_program_worker(analysis->tasks.items[index].plan, analysis->options,
                           analysis->jobs_for_each, channel);
}

static uint32_t count_entries_in_shard(const options *options, const program_plan *plan)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < plan->entries.count; i++)
        count += is_in_shard(options, plan->first_index + i);
    return count;
}

static void run_programs(analysis *analysis, const plan_list *plans, bool with_one_entry)
{
    const options *options = analysis->options;
    vec_each (plan, plans)
        if ((plan->entries.count == 1) == with_one_entry &&
            (!options->project || count_entries_in_shard(options, plan)))
            vec_push(&analysis->tasks, (program_task){.plan = plan});
    bool is_side_by_side = with_one_entry && analysis->tasks.count > 1 && !only_prints(options);
    analysis->jobs_for_each = is_side_by_side ? 1 : options->jobs;
    uint32_t most_units = 0;
    vec_each (task, &analysis->tasks)
        most_units = MAX(most_units, task->plan->units.count);
    worker_pool pool = pool_with_limits(options, load_seconds(options, most_units));
    pool.task_count = analysis->tasks.count;
    pool.parallel = is_side_by_side ? options->jobs : 1;
    pool.context = analysis;
    pool.run = run;
    pool.receive = receive;
    pool.end = end;
    if (pool.task_count)
        run_workers(&pool);
    vec_free(&analysis->tasks);
}

static int judge_run(const analysis *analysis)
{
    const report *report = analysis->report;
    const options *options = analysis->options;
    if (analysis->status || options->shard.count || only_prints(options))
        return analysis->status;
    if (report->entries.count == 1 && report->entries.items[0].crashed) {
        tell(options->listener, "%s", report->entries.items[0].reason);
        return EXIT_INTERNAL_FAULT;
    }
    if (count_all_entries(report))
        return 0;
    if (report->entries.count && options->config.api.count)
        tell(options->listener,
             "nothing to verify: no entry is left after `api` and `exclude` in %s",
             options->config.path);
    else if (report->entries.count)
        tell(options->listener, "nothing to verify: no function is public; see --all-entries");
    else
        tell(options->listener, "nothing to verify: no program of the project could be loaded");
    return EXIT_BAD_INPUT;
}

int analyse(options *options, report *report)
{
    plan_list plans = {0};
    if (!options->project)
        arena_push(&options->arena, &plans, plan_from_files(options));
    else if (!plan_project(options, &plans, report))
        return EXIT_BAD_INPUT;
    analysis analysis = {.options = options, .report = report, .progress.activity = "verifying"};
    vec_each (plan, &plans)
        analysis.progress.total += count_entries_in_shard(options, plan);
    run_programs(&analysis, &plans, true);
    run_programs(&analysis, &plans, false);
    options->listener->finished(options->listener->context);
    if (options->contracts && !analysis.status &&
        !print_contracts(options, &analysis.contracts, &report->arena))
        return EXIT_BAD_INPUT;
    weigh_candidates(&analysis.uncertain, &report->arena);
    vec_each (held, &analysis.uncertain)
        report_merge(report, &held->part);
    return judge_run(&analysis);
}
