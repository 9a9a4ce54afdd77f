/* The program is loaded once, and each entry's worker inherits it by fork. The analysis watches its
 * own limits and returns what it has found, so the pool's limits lie a margin beyond them. */
#include "run/program_worker.h"

#include "env/entry.h"
#include "env/library/contract/infer.h"
#include "ir/print.h"
#include "report/coverage.h"
#include "run/answers.h"
#include "run/contracts.h"
#include "run/internal_functions.h"

enum {
    LOAD_SECONDS = 600,
    SINGLE_ENTRY_SECONDS = 60,
    SHARED_ENTRY_SECONDS = 10,
    MARGIN_MEGABYTES = 64,
};

static const double margin_seconds = 0.6;

bool is_in_shard(const options *options, uint32_t entry_index)
{
    return !options->shard.count || entry_index % options->shard.count + 1 == options->shard.number;
}

static double timeouts_for_loading(const options *options, uint32_t unit_count)
{
    return options->project ? MAX(unit_count, 1) : 1;
}

double load_seconds(const options *options, uint32_t unit_count)
{
    return options->timeout > 0 ? options->timeout * timeouts_for_loading(options, unit_count)
                                : LOAD_SECONDS;
}

worker_pool pool_with_limits(const options *options, double seconds)
{
    uint64_t megabytes = options->memory_megabytes + options->memory_megabytes / 4;
    return (worker_pool){.seconds = seconds + margin_seconds,
                         .memory_bytes = (megabytes + MARGIN_MEGABYTES) << 20};
}

const char *explain_outcome(worker_outcome outcome, const char *cause, const char *activity,
                            arena *arena)
{
    if (outcome == WORKER_OUT_OF_TIME)
        return arena_format(arena, "the time limit ran out while %s; raise --timeout", activity);
    if (outcome == WORKER_OUT_OF_MEMORY)
        return arena_format(arena, "memory ran out while %s; see --memory", activity);
    return arena_format(arena, "an internal fault in memprove while %s: %s", activity, cause);
}

static void run_family(void *context, uint32_t index, int channel)
{
    program_run *run = context;
    answer_family(run, &run->library.families.items[index], run->seconds / 2, channel);
}

static void run_entry(void *context, uint32_t task, int channel)
{
    program_run *run = context;
    if (!run->tasks.items[task].answer)
        answer_entry(run, task, run->seconds, channel);
}

static void keep_answer(void *context, uint32_t index, worker_message message)
{
    program_run *run = context;
    const char *words = arena_string(&run->arena, message.bytes);
    if (message.tag == TAG_UNPROVED)
        run->library.families.items[index].why_unproved = words;
    else
        run->tasks.items[message.tag - TAG_ANSWER].answer = words;
}

/* After a crash the entries try for themselves, so that it is reported as theirs. */
static void end_family(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    program_run *run = context;
    if (outcome == WORKER_OUT_OF_TIME || outcome == WORKER_OUT_OF_MEMORY)
        run->library.families.items[index].why_unproved =
            explain_outcome(outcome, cause, "finding the invariant of its objects", &run->arena);
}

/* An answer stands if its worker only overran a limit afterwards, but not if it crashed. */
static void pass_answer_on(void *context, uint32_t task, worker_outcome outcome, const char *cause)
{
    program_run *run = context;
    const entry_task *ended = &run->tasks.items[task];
    if (ended->answer && outcome != WORKER_CRASHED) {
        worker_send(run->channel, TAG_REPORT, ended->answer);
        return;
    }
    const program_entry *chosen = &run->program.entries.items[ended->entry];
    report part = {0};
    report_entry entry = describe_entry(run, chosen, &part.arena);
    entry.verdict = VERDICT_UNKNOWN;
    entry.crashed = outcome == WORKER_CRASHED || outcome == WORKER_DONE;
    entry.reason = explain_outcome(
        outcome, cause,
        arena_format(&part.arena, "verifying %s", entry.module ? entry.module : entry.name),
        &part.arena);
    arena_push(&part.arena, &part.entries, entry);
    send_report(run->channel, TAG_REPORT, &part);
}

static double seconds_for_each_entry(const program_run *run, double compile_seconds)
{
    if (run->options->timeout > 0)
        return MAX(run->options->timeout -
                       compile_seconds / timeouts_for_loading(run->options, run->plan->units.count),
                   1e-3);
    return run->program.entries.count == 1 && !run->plan->label ? SINGLE_ENTRY_SECONDS
                                                                : SHARED_ENTRY_SECONDS;
}

static void open_library(program_run *run)
{
    ir_program *program = &run->program.ir;
    vec_each (task, &run->tasks) {
        const ir_function *entry = run->program.entries.items[task->entry].function;
        if (!entry || !is_library_entry(program, entry))
            continue;
        if (!run->library.interface)
            run->library.interface = interface_of(program, &run->options->config.contracts);
        library_add_entry(&run->library, entry, &run->options->search);
    }
    library_drop_lone_entries(&run->library);
}

static void run_pool(program_run *run, uint32_t jobs, bool is_for_families)
{
    worker_pool pool = pool_with_limits(run->options, run->seconds / (is_for_families ? 2 : 1));
    pool.task_count = is_for_families ? run->library.families.count : run->tasks.count;
    pool.parallel = jobs;
    pool.is_nested = true;
    pool.context = run;
    pool.run = is_for_families ? run_family : run_entry;
    pool.receive = keep_answer;
    pool.end = is_for_families ? end_family : pass_answer_on;
    if (pool.task_count)
        run_workers(&pool);
}

static void verify_entries(program_run *run, uint32_t jobs, double compile_seconds)
{
    worker_send(run->channel, TAG_LOADED, arena_format(&run->arena, "%u", run->tasks.count));
    report start = {.compile_seconds = compile_seconds};
    start.assumptions = run->program.assumptions;
    add_program_points(&start, &run->program.ir, needs_lines(run->options));
    if (is_in_shard(run->options, run->plan->first_index))
        describe_interface(&start, &run->program, run->plan->label);
    send_report(run->channel, TAG_REPORT, &start);

    run->seconds = seconds_for_each_entry(run, compile_seconds);
    run_pool(run, jobs, true);
    run_pool(run, jobs, false);
}

static void take_up_entries(program_run *run, uint32_t jobs, double start)
{
    for (uint32_t i = 0; i < run->program.entries.count; i++)
        if (is_in_shard(run->options, run->plan->first_index + i))
            vec_push(&run->tasks, (entry_task){.entry = i});
    open_library(run);
    const char *mistake = check_program_contracts(run);
    if (mistake)
        worker_send(run->channel, TAG_BAD_CONTRACT, mistake);
    else if (run->options->contracts)
        send_contracts(run, TAG_CONTRACT);
    else
        verify_entries(run, jobs, clock_seconds() - start);
}

static void dump_program(program_run *run)
{
    uint32_t count = run->program.assemblies ? run->program.entries.count : 1;
    for (uint32_t i = 0; i < count; i++) {
        text dump = {0};
        program_prepare(&run->program, i, run->options);
        ir_print(&run->program.ir, &dump);
        worker_send(run->channel, TAG_DUMP, text_string(&dump));
        vec_free(&dump);
    }
}

void run_program_worker(const program_plan *plan, const options *options, uint32_t jobs,
                        int channel)
{
    program_run run = {.plan = plan, .options = options, .channel = channel};
    double start = clock_seconds();
    text error = {0};
    limits limits = {.deadline = start + load_seconds(options, plan->units.count)};
    load_status status = program_load(&run.program, plan, options, limits, &error);
    worker_lift_limits(channel);
    if (status != LOAD_OK)
        worker_send(channel, status == LOAD_TIMEOUT ? TAG_LOAD_TIMEOUT : TAG_BAD_INPUT,
                    text_string(&error));
    else if (options->dump_ir)
        dump_program(&run);
    else
        take_up_entries(&run, jobs, start);
    vec_free(&error);
    vec_free(&run.tasks);
    library_free(&run.library);
    arena_free(&run.arena);
    program_free(&run.program);
}
