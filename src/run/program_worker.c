/* The program is loaded once, and each entry's worker inherits it by fork. The analysis watches its
 * own limits and returns what it has found, so the pool's limits lie a margin beyond them. */
#include "run/program_worker.h"

#include "base/files.h"
#include "env/entry.h"
#include "ir/print.h"
#include "report/coverage.h"
#include "report/encoding.h"
#include "report/formats/json.h"
#include "report/reproducer/reproducer.h"
#include "report/source.h"
#include "run/configuration.h"
#include "run/internal_functions.h"

enum {
    LOAD_SECONDS = 600,
    SINGLE_ENTRY_SECONDS = 60,
    SHARED_ENTRY_SECONDS = 10,
    MARGIN_MEGABYTES = 64,
    TRACE_LIMIT = 1000,
};

static const double margin_seconds = 0.6;

typedef struct entry_task {
    uint32_t entry;
    const char *answer; /* the report that its worker sent */
} entry_task;

typedef struct program_run {
    const program_plan *plan;
    const options *options;
    loaded_program program;
    VEC(entry_task) tasks;
    double seconds; /* for each entry */
    int channel;
    arena arena;
} program_run;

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

static void send_report(int channel, report *part)
{
    text json = {0};
    text_add_json(&json, report_to_json(part), JSON_COMPACT);
    worker_send(channel, TAG_REPORT, text_string(&json));
    vec_free(&json);
    arena_free(&part->arena);
}

static report_entry describe_entry(const program_run *run, const char *name,
                                   const ir_function *function)
{
    bool has_place = function && function->location.file;
    return (report_entry){.name = name,
                          .program = run->plan->label,
                          .is_internal = is_internal_function(&run->program, function),
                          .file = has_place ? function->location.file : "",
                          .line = has_place ? function->location.line : 0};
}

typedef struct entry_log {
    const run_listener *listener;
    const char *entry_name;
} entry_log;

static void log_line(void *context, const char *line)
{
    const entry_log *log = context;
    tell(log->listener, "%s: %s", log->entry_name, line);
}

static void add_reproducers(const program_run *run, const ir_function *entry, report *part)
{
    reproduced_program program = {&run->program.ir, entry, run->plan->units.items,
                                  run->plan->units.count, clang_of(run->options)};
    if (strchr(program.clang, '/') && *program.clang != '/')
        program.clang = absolute_path(NULL, program.clang, &part->arena);
    vec_each (item, &part->findings)
        if (item->finding.confirmed && run->plan->has_special_link)
            item->reproducer.refusal = "the program's link overrides or wraps names, which one "
                                       "compile command cannot repeat";
        else if (item->finding.confirmed)
            item->reproducer = make_reproducer(&program, &item->finding, &part->arena);
}

/* The merger of the shards may be asked for the lines. */
static bool needs_lines(const options *options)
{
    return options->coverage || options->shard.count;
}

static void verify_one_entry(void *context, uint32_t task, int channel)
{
    program_run *run = context;
    const options *options = run->options;
    uint32_t index = run->tasks.items[task].entry;
    const char *name = run->program.entries.items[index].name;
    search_options search = options->search;
    search.limits =
        (limits){clock_seconds() + run->seconds, (uint64_t)options->memory_megabytes << 20};
    search.timeout = options->timeout > 0 ? options->timeout : run->seconds;
#ifndef __SANITIZE_ADDRESS__
    search.ends_process = true;
#endif
    search.draws_traces = options->html || options->dot;
    search.draws_plots = search.draws_traces;
    search.draws_invariants = search.draws_traces || options->invariants;
    search.log = options->verbose ? log_line : NULL;
    search.log_context = &(entry_log){options->listener, name};

    instruction_marks examined = {0};
    search.examined = &examined;

    const ir_function *function = program_prepare(&run->program, index, options);
    entry_result result = verify_entry(&run->program.ir, function, &search);
    settle_conditions(&result, &run->program.ir, run->plan, &options->config);
    if (options->strict)
        entry_result_refuse_conditions(&result);
    report part = {0};
    report_entry entry = describe_entry(run, name, function);
    entry.coverage =
        add_entry_points(&part, &run->program.ir, function, &examined, needs_lines(options));
    vec_free(&examined);
    report_add_result(&part, entry, &result, options->full_trace ? UINT32_MAX : TRACE_LIMIT);
    if (options->reproducer)
        add_reproducers(run, function, &part);
    send_report(channel, &part);
    entry_result_free(&result);
}

static void keep_answer(void *context, uint32_t task, worker_message message)
{
    program_run *run = context;
    run->tasks.items[task].answer = arena_string(&run->arena, message.bytes);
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
    report_entry entry = describe_entry(run, chosen->name, chosen->function);
    entry.verdict = VERDICT_UNKNOWN;
    entry.crashed = outcome == WORKER_CRASHED || outcome == WORKER_DONE;
    entry.reason = explain_outcome(
        outcome, cause, arena_format(&part.arena, "verifying %s", entry.name), &part.arena);
    arena_push(&part.arena, &part.entries, entry);
    send_report(run->channel, &part);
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

static void verify_entries(program_run *run, uint32_t jobs, double compile_seconds)
{
    for (uint32_t i = 0; i < run->program.entries.count; i++)
        if (is_in_shard(run->options, run->plan->first_index + i))
            vec_push(&run->tasks, (entry_task){.entry = i});
    worker_send(run->channel, TAG_LOADED, arena_format(&run->arena, "%u", run->tasks.count));
    report start = {.compile_seconds = compile_seconds};
    start.assumptions = run->program.assumptions;
    add_program_points(&start, &run->program.ir, needs_lines(run->options));
    if (is_in_shard(run->options, run->plan->first_index))
        describe_interface(&start, &run->program, run->plan->label);
    send_report(run->channel, &start);

    run->seconds = seconds_for_each_entry(run, compile_seconds);
    worker_pool pool = pool_with_limits(run->options, run->seconds);
    pool.task_count = run->tasks.count;
    pool.parallel = jobs;
    pool.is_nested = true;
    pool.context = run;
    pool.run = verify_one_entry;
    pool.receive = keep_answer;
    pool.end = pass_answer_on;
    run_workers(&pool);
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
        verify_entries(&run, jobs, clock_seconds() - start);
    vec_free(&error);
    vec_free(&run.tasks);
    arena_free(&run.arena);
    program_free(&run.program);
}
