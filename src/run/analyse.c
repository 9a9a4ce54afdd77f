/* This process never loads or analyses a program itself, so it survives whatever the input does.
 * Programs with one entry run side by side; the others run in turn and share out their entries.
 * With
 * --total-time that is repeated for each turn, among the programs that have an entry in it. */
#include "run/analyse.h"

#include "report/formats/json.h"
#include "run/candidates.h"
#include "run/contracts.h"
#include "run/planning.h"
#include "run/program_worker.h"

typedef struct program_task {
    const program_plan *plan;
    bool is_loaded, has_failed;
} program_task;

typedef struct analysis {
    const options *options;
    report *report;
    herald *herald;
    VEC(program_task) tasks;
    ledger ledger;
    turn turn;
    part_list parts;       /* held back until all candidates of a link have answered */
    string_list contracts; /* the blocks for --contracts */
    uint32_t jobs_for_each;
    progress progress;
    int status;
} analysis;

static bool is_first_turn(const analysis *analysis)
{
    return !analysis->turn.ledger;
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
    if (!is_first_turn(analysis)) {
        tell(options->listener, "no further turn for %s: %s", name_of_plan(task->plan), cause);
    } else if (options->project) {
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
    if (!is_first_turn(analysis))
        return;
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

static void add_answer(analysis *analysis, const program_task *task, int tag, const report *part)
{
    uint32_t entry = (uint32_t)(tag - TAG_ENTRY) / ANSWER_STATES;
    answer_state state = (answer_state)((tag - TAG_ENTRY) % ANSWER_STATES);
    const run_listener *listener = analysis->options->listener;
    enter_answer(&analysis->ledger, task->plan, entry, state, *part);
    if (!is_uncertain(task->plan))
        herald_hear(analysis->herald, part);
    if (state == ANSWER_FINAL)
        count_done(listener, &analysis->progress, part->entries.items->name);
}

static void add_part(analysis *analysis, program_task *task, worker_message message)
{
    report part = {0};
    const char *failure =
        report_from_json(message.bytes, message.size, &part, &analysis->report->arena);
    if (failure) {
        fail_program(analysis, task, EXIT_INTERNAL_FAULT, failure);
    } else if (message.tag >= TAG_ENTRY) {
        add_answer(analysis, task, message.tag, &part);
    } else if (is_first_turn(analysis)) {
        arena_push(&analysis->report->arena, &analysis->parts, (planned_part){task->plan, part});
        analysis->progress.done += analysis->options->project ? part.entries.count : 0;
    }
}

static void note_loading(analysis *analysis, program_task *task, uint32_t entry_count)
{
    const options *options = analysis->options;
    task->is_loaded = true;
    vec_each (own, &analysis->ledger.accounts)
        if (own->plan == task->plan && own->has_turn)
            own->seconds = seconds_of_turn(&analysis->turn, options, task->plan, entry_count);
    if (!options->project && is_first_turn(analysis))
        analysis->progress.total = entry_count;
    options->listener->advanced(options->listener->context, analysis->progress, "");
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
        note_loading(analysis, task, (uint32_t)strtoul(message.bytes, NULL, 10));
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
    close_turn(&analysis->ledger, task->plan,
               explain_outcome(outcome == WORKER_DONE ? WORKER_TOO_LATE : outcome, cause,
                               "verifying it", arena));
    if (outcome == WORKER_DONE || task->has_failed ||
        (task->is_loaded && outcome != WORKER_CRASHED))
        return;
    /* LLVM's reader trusts its input, and may crash on a damaged file. */
    if (outcome == WORKER_CRASHED && bitcode)
        fail_program(analysis, task, EXIT_BAD_INPUT,
                     arena_format(arena, "%s: damaged bitcode: reading it failed (%s)",
                                  task->plan->units.count == 1 ? bitcode : "an input", cause));
    else if (outcome == WORKER_CRASHED)
        fail_program(analysis, task, EXIT_INTERNAL_FAULT,
                     explain_outcome(outcome, cause, "handling the program", arena));
    else
        give_up_loading(analysis, task, outcome);
}

static void run(void *context, uint32_t index, int channel)
{
    analysis *analysis = context;
    analysis->turn.entries_done = analysis->progress.done;
    if (!analysis->status)
        run_program_worker(analysis->tasks.items[index].plan, analysis->options, &analysis->turn,
                           analysis->jobs_for_each, channel);
}

static void tick(void *context)
{
    const analysis *analysis = context;
    herald_announce(analysis->herald);
}

static uint32_t count_entries_in_turn(const analysis *analysis, const program_plan *plan)
{
    uint32_t count = 0;
    for (uint32_t i = 0; is_first_turn(analysis) && i < plan->entries.count; i++)
        count += is_in_shard(analysis->options, plan->first_index + i);
    vec_each (own, &analysis->ledger.accounts)
        count += own->plan == plan && own->has_turn;
    return count;
}

static void run_programs(analysis *analysis, const plan_list *plans, bool with_one_entry)
{
    const options *options = analysis->options;
    vec_each (plan, plans)
        if ((plan->entries.count == 1) == with_one_entry &&
            (!options->project || count_entries_in_turn(analysis, plan)))
            vec_push(&analysis->tasks, (program_task){.plan = plan});
    bool is_side_by_side = with_one_entry && analysis->tasks.count > 1 && !only_prints(options);
    analysis->jobs_for_each = is_side_by_side ? 1 : options->jobs;
    uint32_t most_units = 0;
    vec_each (task, &analysis->tasks)
        most_units = MAX(most_units, task->plan->units.count);
    worker_pool pool = pool_with_limits(options, load_seconds(options, most_units), false);
    pool.task_count = analysis->tasks.count;
    pool.parallel = is_side_by_side ? options->jobs : 1;
    pool.context = analysis;
    pool.run = run;
    pool.receive = receive;
    pool.end = end;
    pool.tick = tick;
    pool.cores = is_side_by_side ? options->search.cores : NULL;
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
    if (report->entries.count == 1 && report->entries.items[0].crashed && !report->findings.count) {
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

static void run_turn(analysis *analysis, const plan_list *plans)
{
    analysis->progress =
        (progress){.activity = is_first_turn(analysis) ? "verifying" : "verifying further"};
    vec_each (plan, plans)
        analysis->progress.total += count_entries_in_turn(analysis, plan);
    if (analysis->options->verbose && !is_first_turn(analysis))
        tell(analysis->options->listener, "a turn of %.2f s for %u of the entries",
             analysis->turn.seconds, analysis->progress.total);
    if (analysis->options->project)
        analysis->turn.entry_count = analysis->progress.total;
    run_programs(analysis, plans, true);
    run_programs(analysis, plans, false);
}

/* The searches know only of their own time. */
static void blame_total_time(report_entry *entry, arena *arena)
{
    static const char advice[] = "raise --timeout";
    const char *at = entry->reason ? strstr(entry->reason, advice) : NULL;
    if (at)
        entry->reason = arena_format(arena, "%.*sraise --total-time%s", (int)(at - entry->reason),
                                     entry->reason, at + strlen(advice));
}

static void gather_parts(analysis *analysis)
{
    const options *options = analysis->options;
    report *report = analysis->report;
    part_list uncertain = {0};
    vec_each (own, &analysis->ledger.accounts) {
        if (options->total_time > 0 && (options->timeout <= 0 || own->seconds < options->timeout))
            vec_each (entry, &own->best.entries)
                blame_total_time(entry, &report->arena);
        arena_push(&report->arena, &analysis->parts, (planned_part){own->plan, own->best});
    }
    vec_each (held, &analysis->parts)
        if (is_uncertain(held->plan))
            arena_push(&report->arena, &uncertain, *held);
        else
            report_merge(report, &held->part);
    weigh_candidates(&uncertain, &report->arena);
    vec_each (held, &uncertain)
        report_merge(report, &held->part);
}

int analyse(options *options, report *report, herald *herald)
{
    plan_list plans = {0};
    if (!plan_run(options, &plans, report))
        return EXIT_BAD_INPUT;
    analysis analysis = {.options = options, .report = report, .herald = herald};
    /* A signal between two pools must wait for the report too. */
    block_stopping_signals(&(sigset_t){0}, NULL);
    do
        run_turn(&analysis, &plans);
    while (!analysis.status && !is_asked_to_stop() &&
           plan_next_turn(&analysis.turn, &analysis.ledger, options));
    options->listener->finished(options->listener->context);
    gather_parts(&analysis);
    report->is_interrupted = is_asked_to_stop();
    /* A report without any result is not worth the file that it would replace. */
    bool is_empty = report->is_interrupted &&
                    (only_prints(options) || (options->output && !analysis.ledger.has_answer));
    ledger_free(&analysis.ledger);
    if (is_empty || (options->contracts && !analysis.status &&
                     !print_contracts(options, &analysis.contracts, &report->arena)))
        return EXIT_BAD_INPUT;
    return judge_run(&analysis);
}
