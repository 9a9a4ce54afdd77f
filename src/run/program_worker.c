/* The program is loaded once, and each entry's worker inherits it by fork. The analysis watches its
 * own limits and returns what it has found, so the pool's limits lie a margin beyond them. */
#include "run/program_worker.h"

#include "env/entry.h"
#include "env/library/contract/infer.h"
#include "ir/print.h"
#include "project/cache/client.h"
#include "report/coverage.h"
#include "report/formats/json.h"
#include "run/answers.h"
#include "run/contracts.h"
#include "run/internal_functions.h"
#include "run/kept_answers.h"

#include <malloc.h>

enum { LOAD_SECONDS = 600, MARGIN_MEGABYTES = 64, MANY_ENTRIES = 8 };

static const double margin_seconds = 0.6;

/* The workers for the families, or those for the entries that no family's proof has answered. */
typedef struct crew {
    program_run *run;
    const turn *turn;
    VEC(uint32_t) tasks;  /* of the entries' workers */
    const char **tickets; /* by worker */
} crew;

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

worker_pool pool_with_limits(const options *options, double seconds, bool is_nested)
{
    uint64_t megabytes = options->memory_megabytes + options->memory_megabytes / 4;
    bool has_deadline = options->deadline > 0 && !is_nested;
    return (worker_pool){.seconds = seconds + margin_seconds,
                         .memory_bytes = (megabytes + MARGIN_MEGABYTES) << 20,
                         .last_start = options->deadline,
                         .deadline = has_deadline ? options->deadline + margin_seconds / 2 : 0,
                         .is_nested = is_nested};
}

const char *explain_outcome(worker_outcome outcome, const char *cause, const char *activity,
                            arena *arena)
{
    if (outcome == WORKER_OUT_OF_TIME)
        return arena_format(arena, "the time limit ran out while %s; raise --timeout", activity);
    if (outcome == WORKER_TOO_LATE)
        return arena_format(arena, "the time ran out before %s was done; raise --total-time",
                            activity);
    if (outcome == WORKER_INTERRUPTED)
        return arena_format(arena, "the run was interrupted before %s was done", activity);
    if (outcome == WORKER_OUT_OF_MEMORY)
        return arena_format(arena, "memory ran out while %s; see --memory", activity);
    return arena_format(arena, "an internal fault in memprove while %s: %s", activity, cause);
}

static void run_family(void *context, uint32_t index, int channel)
{
    const crew *crew = context;
    program_run *run = crew->run;
    answer_family(run, &run->library.families.items[index],
                  seconds_from_now(crew->turn, run->options, run->seconds, 0, crew->tasks.count) /
                      2,
                  channel);
}

static void run_entry(void *context, uint32_t index, int channel)
{
    const crew *crew = context;
    program_run *run = crew->run;
    answer_entry(run, crew->tasks.items[index],
                 seconds_from_now(crew->turn, run->options, run->seconds, index, crew->tasks.count),
                 channel);
}

static void pass_on(const program_run *run, const entry_task *task, answer_state state,
                    const char *answer)
{
    worker_send(run->channel, TAG_ENTRY + (int)(task->entry * ANSWER_STATES + state), answer);
}

static void receive(void *context, uint32_t index, worker_message message)
{
    crew *crew = context;
    program_run *run = crew->run;
    const char *words = arena_string(&run->arena, message.bytes);
    if (message.tag == TAG_UNPROVED) {
        run->library.families.items[index].why_unproved = words;
    } else if (message.tag == TAG_TICKET) {
        crew->tickets[index] = words;
    } else {
        bool is_final = message.tag != TAG_SO_FAR;
        entry_task *task =
            &run->tasks
                 .items[is_final ? (uint32_t)(message.tag - TAG_ANSWER) : crew->tasks.items[index]];
        *task = (entry_task){task->entry, words, is_final};
        if (!is_final)
            pass_on(run, task, ANSWER_SO_FAR, words);
    }
}

/* Any other end says nothing about the program, and might not happen again. */
static bool is_worth_keeping(worker_outcome outcome)
{
    return outcome == WORKER_DONE || outcome == WORKER_OUT_OF_TIME;
}

/* After a crash the entries try for themselves, so that it is reported as theirs. */
static void end_family(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    const crew *crew = context;
    program_run *run = crew->run;
    family *ended = &run->library.families.items[index];
    if (outcome == WORKER_OUT_OF_TIME || outcome == WORKER_OUT_OF_MEMORY)
        ended->why_unproved =
            explain_outcome(outcome, cause, "finding the invariant of its objects", &run->arena);
    if (is_worth_keeping(outcome))
        keep_answers(run, crew->tickets[index], ended->why_unproved);
    vec_each (task, &run->tasks)
        vec_each (call, &ended->entries)
            if (task->answer &&
                run->program.entries.items[task->entry].function == (*call)->function)
                pass_on(run, task, ANSWER_FINAL, task->answer);
}

static const char *undecided_answer(program_run *run, const entry_task *task, const char *reason,
                                    bool has_crashed)
{
    report part = {0};
    report_entry entry = describe_entry(run, &run->program.entries.items[task->entry], &part.arena);
    entry.verdict = VERDICT_UNKNOWN;
    entry.crashed = has_crashed;
    entry.reason = reason;
    arena_push(&part.arena, &part.entries, entry);
    return pack_report(&part, &run->arena);
}

/* Each finding was checked against its execution, so it outlives the crash. Nothing else does. */
static const char *answer_after_crash(program_run *run, const entry_task *task, const char *reason)
{
    report part = {0};
    if (!task->answer || report_from_json(task->answer, strlen(task->answer), &part, &run->arena) ||
        part.entries.items->verdict != VERDICT_UNSAFE)
        return undecided_answer(run, task, reason, true);
    tell(run->options->listener, "%s; its findings until then are kept", reason);
    part.entries.items->crashed = true;
    return pack_report(&part, &run->arena);
}

/* An answer stands if its worker only overran a limit afterwards. */
static void end_entry(void *context, uint32_t index, worker_outcome outcome, const char *cause)
{
    const crew *crew = context;
    program_run *run = crew->run;
    entry_task *task = &run->tasks.items[crew->tasks.items[index]];
    if (outcome == WORKER_TOO_LATE)
        return;
    if (outcome == WORKER_DONE && !task->is_final)
        outcome = WORKER_CRASHED;
    report_entry entry = describe_entry(run, &run->program.entries.items[task->entry], &run->arena);
    const char *reason = explain_outcome(
        outcome, cause,
        arena_format(&run->arena, "verifying %s", entry.module ? entry.module : entry.name),
        &run->arena);
    if (outcome == WORKER_CRASHED)
        task->answer = answer_after_crash(run, task, reason);
    else if (!task->answer)
        task->answer = undecided_answer(run, task, reason, false);
    if (is_worth_keeping(outcome))
        keep_answers(run, crew->tickets[index], NULL);
    pass_on(run, task, ANSWER_FINAL, task->answer);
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

/* An entry does not start with less time than it has had before. */
static void run_crew(program_run *run, const turn *turn, uint32_t jobs, bool is_for_families)
{
    crew crew = {.run = run, .turn = turn};
    for (uint32_t i = 0; i < run->tasks.count; i++)
        if (!run->tasks.items[i].answer)
            vec_push(&crew.tasks, i);
    worker_pool pool = pool_with_limits(
        run->options, run->seconds * run->share_left / (is_for_families ? 2 : 1), true);
    pool.task_count = is_for_families ? run->library.families.count : crew.tasks.count;
    pool.parallel = jobs;
    pool.last_start -= turn->seconds_before;
    pool.cores = jobs > 1 ? run->options->search.cores : NULL;
    pool.context = &crew;
    pool.run = is_for_families ? run_family : run_entry;
    pool.receive = receive;
    pool.end = is_for_families ? end_family : end_entry;
    crew.tickets = arena_array(&run->arena, const char *, pool.task_count);
    if (pool.task_count)
        run_workers(&pool);
    vec_free(&crew.tasks);
}

/* A worker would copy each page that it takes from the heap which LLVM has left behind. */
static void prepare_for_many_workers(program_run *run)
{
    if (run->options->cache && run->library.interface)
        prepare_client_keys(run->library.interface);
    malloc_trim(0);
}

/* The program counts as loaded only once all its entries are made known. */
static void verify_entries(program_run *run, const turn *turn, uint32_t jobs,
                           double compile_seconds)
{
    vec_each (task, &run->tasks)
        pass_on(run, task, ANSWER_AWAITED, undecided_answer(run, task, NULL, false));
    uint32_t entry_count =
        run->options->total_time > 0 ? run->tasks.count : run->program.entries.count;
    worker_send(run->channel, TAG_LOADED, arena_format(&run->arena, "%u", run->tasks.count));
    report start = {.compile_seconds = compile_seconds};
    start.assumptions = run->program.assumptions;
    add_program_points(&start, &run->program.ir, needs_lines(run->options));
    if (is_in_shard(run->options, run->plan->first_index))
        describe_interface(&start, &run->program, run->plan->label);
    send_report(run->channel, TAG_REPORT, &start);

    run->seconds = seconds_of_turn(turn, run->options, run->plan, entry_count);
    if (run->options->timeout > 0 && run->options->total_time <= 0)
        run->share_left =
            MAX(1 - compile_seconds / load_seconds(run->options, run->plan->units.count), 1e-3);
    if (run->tasks.count >= MANY_ENTRIES)
        prepare_for_many_workers(run);
    run_crew(run, turn, jobs, true);
    run_crew(run, turn, jobs, false);
}

static void take_up_entries(program_run *run, const turn *turn, uint32_t jobs, double start)
{
    for (uint32_t i = 0; i < run->program.entries.count; i++)
        if (is_in_shard(run->options, run->plan->first_index + i) && has_turn(turn, run->plan, i))
            vec_push(&run->tasks, (entry_task){.entry = i});
    open_library(run);
    const char *mistake = check_program_contracts(run);
    if (mistake)
        worker_send(run->channel, TAG_BAD_CONTRACT, mistake);
    else if (run->options->contracts)
        send_contracts(run, TAG_CONTRACT);
    else
        verify_entries(run, turn, jobs, clock_seconds() - start);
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

void run_program_worker(const program_plan *plan, const options *options, const turn *turn,
                        uint32_t jobs, int channel)
{
    program_run run = {.plan = plan, .options = options, .channel = channel, .share_left = 1};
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
        take_up_entries(&run, turn, jobs, start);
    vec_free(&error);
    vec_free(&run.tasks);
    library_free(&run.library);
    arena_free(&run.arena);
    program_free(&run.program);
}
