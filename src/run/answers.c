/* Sets the searches up from the options, and turns a result into a part of the run's report. */
#include "run/answers.h"

#include "base/files.h"
#include "env/entry.h"
#include "env/library/contract/infer.h"
#include "env/library/listing.h"
#include "env/linux/linux.h"
#include "report/coverage.h"
#include "report/encoding.h"
#include "report/formats/json.h"
#include "report/reproducer/reproducer.h"
#include "run/configuration.h"
#include "run/kept_answers.h"
#include "run/workers.h"

enum { TRACE_LIMIT = 1000 };

const char *pack_report(report *part, arena *arena)
{
    text json = {0};
    text_add_json(&json, report_to_json(part), JSON_COMPACT);
    arena_free(&part->arena);
    return text_finish(&json, arena);
}

void send_report(int channel, int tag, report *part)
{
    arena scratch = {0};
    worker_send(channel, tag, pack_report(part, &scratch));
    arena_free(&scratch);
}

report_entry describe_entry(const program_run *run, const program_entry *entry, arena *arena)
{
    const ir_function *function = entry->function;
    bool has_place = function && function->location.file;
    return (report_entry){.name = entry->name,
                          .program = run->plan->label,
                          .module = module_name(&run->program.ir, function, arena),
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

static search_options searches_for(const program_run *run, double seconds, entry_log *log,
                                   instruction_marks *examined)
{
    const options *options = run->options;
    search_options search = options->search;
    search.limits = (limits){clock_seconds() + seconds * run->share_left,
                             (uint64_t)options->memory_megabytes << 20};
    search.timeout = run->seconds;
#ifndef __SANITIZE_ADDRESS__
    search.ends_process = true;
#endif
    search.draws_traces = options->html || options->dot;
    search.draws_plots = search.draws_traces;
    search.draws_invariants = search.draws_traces || options->invariants;
    search.log = options->verbose ? log_line : NULL;
    search.log_context = log;
    search.examined = examined;
    return search;
}

static void settle(const program_run *run, entry_result *result)
{
    settle_conditions(result, &run->program.ir, run->plan, &run->options->config);
    if (run->options->strict)
        entry_result_refuse_conditions(result);
}

/* The report on a C program has all its points already, as not examined. */
static void drop_unexamined_points(point_list *points)
{
    uint32_t kept = 0;
    vec_each (point, points)
        if (point->is_examined)
            points->items[kept++] = *point;
    points->count = kept;
}

typedef struct open_answer {
    const program_run *run;
    const program_entry *entry;
    const instruction_marks *examined;
    int channel;
} open_answer;

static void send_answer(const open_answer *to, int tag, const entry_result *result)
{
    const program_run *run = to->run;
    const options *options = run->options;
    report part = {0};
    report_entry entry = describe_entry(run, to->entry, &part.arena);
    entry.coverage = add_entry_points(&part, &run->program.ir, to->entry->function, to->examined,
                                      needs_lines(options));
    if (!run->program.assemblies)
        drop_unexamined_points(&part.points);
    report_add_result(&part, entry, result, options->full_trace ? UINT32_MAX : TRACE_LIMIT);
    vec_each (mark, to->examined)
        part.entries.items->stats.instructions += *mark != 0;
    if (options->reproducer)
        add_reproducers(run, to->entry->function, &part);
    send_report(to->channel, tag, &part);
}

static bool is_called_by_client(const program_run *run, const program_entry *entry)
{
    return run->library.interface && is_library_entry(&run->program.ir, entry->function);
}

/* A later answer takes its place. */
static void send_early(void *context, const entry_result *so_far)
{
    const open_answer *to = context;
    interface *known = to->run->library.interface;
    entry_result settled = *so_far;
    settled.arena = (arena){0};
    settled.assumptions = settled.conditions = settled.contract = (sentence_list){0};
    if (is_called_by_client(to->run, to->entry))
        show_contract(&settled, known, contract_of_function(known, to->entry->function));
    vec_each (assumption, &so_far->assumptions)
        vec_push(&settled.assumptions, *assumption);
    vec_each (condition, &so_far->conditions)
        vec_push(&settled.conditions, *condition);
    settle(to->run, &settled);
    send_answer(to, TAG_SO_FAR, &settled);
    vec_free(&settled.contract);
    vec_free(&settled.assumptions);
    vec_free(&settled.conditions);
    arena_free(&settled.arena);
}

/* For .NET this fills in the entry's function. */
static entry_result verify(program_run *run, program_entry *entry, const ir_function *harness,
                           const search_options *search, const interim *early)
{
    ir_program *program = &run->program.ir;
    if (run->program.assemblies)
        return dotnet_verify_entry(run->program.assemblies, entry->method, search, early, program,
                                   &entry->function);
    return harness ? verify_entry(program, entry->function, harness, search, early)
                   : verify_library_function(&run->library, entry->function, search, early);
}

void answer_entry(program_run *run, uint32_t task, double seconds, int channel)
{
    program_entry entry = run->program.entries.items[run->tasks.items[task].entry];
    entry_log log = {run->options->listener, entry.name};
    instruction_marks examined = {0};
    search_options search = searches_for(run, seconds, &log, &examined);
    ir_program *program = &run->program.ir;
    const ir_function *harness = NULL;
    if (run->program.assemblies)
        ir_free(program);
    else if (is_called_by_client(run, &entry))
        add_surroundings(program, true);
    else
        harness = prepare_entry(program, entry.function);
    question asked = {run, &search, seconds, .channel = channel};
    if (!recall_entry(&asked, task, harness)) {
        open_answer to = {run, &entry, &examined, channel};
        entry_result result = verify(run, &entry, harness, &search, &(interim){send_early, &to});
        settle(run, &result);
        send_answer(&to, TAG_ANSWER + (int)task, &result);
        entry_result_free(&result);
    }
    close_question(&asked);
    vec_free(&examined);
}

/* The first entry's report has the proof's invariants and costs. */
static void prove_and_answer(program_run *run, const family *of, const search_options *search,
                             int channel)
{
    family_proof proof = prove_family(&run->library, of, search);
    bool is_proved = proof.result.verdict == VERDICT_SAFE;
    if (!is_proved)
        worker_send(channel, TAG_UNPROVED, proof.result.reason);
    settle(run, &proof.result);
    for (uint32_t task = 0; is_proved && task < run->tasks.count; task++) {
        const program_entry *entry = &run->program.entries.items[run->tasks.items[task].entry];
        vec_each (proved, &proof.proved) {
            if ((*proved)->function != entry->function)
                continue;
            show_contract(&proof.result, run->library.interface, *proved);
            send_answer(&(open_answer){run, entry, search->examined, channel},
                        TAG_ANSWER + (int)task, &proof.result);
            proof.result.invariants.count = proof.result.plots.count = 0;
            proof.result.stats = (entry_stats){0};
        }
    }
    vec_free(&proof.proved);
    entry_result_free(&proof.result);
}

void answer_family(program_run *run, const family *of, double seconds, int channel)
{
    entry_log log = {run->options->listener, of->entries.items[0]->name};
    instruction_marks examined = {0};
    search_options search = searches_for(run, seconds, &log, &examined);
    add_surroundings(&run->program.ir, true);
    question asked = {run, &search, seconds, .channel = channel};
    if (!recall_family(&asked, of))
        prove_and_answer(run, of, &search, channel);
    close_question(&asked);
    vec_free(&examined);
}
