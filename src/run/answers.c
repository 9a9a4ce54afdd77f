/* Sets the searches up from the options, and turns a result into a part of the run's report. */
#include "run/answers.h"

#include "base/files.h"
#include "env/entry.h"
#include "env/library/listing.h"
#include "env/linux/linux.h"
#include "report/coverage.h"
#include "report/encoding.h"
#include "report/formats/json.h"
#include "report/reproducer/reproducer.h"
#include "run/configuration.h"
#include "run/workers.h"

enum { TRACE_LIMIT = 1000 };

void send_report(int channel, int tag, report *part)
{
    text json = {0};
    text_add_json(&json, report_to_json(part), JSON_COMPACT);
    worker_send(channel, tag, text_string(&json));
    vec_free(&json);
    arena_free(&part->arena);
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

bool needs_lines(const options *options)
{
    return options->coverage || options->shard.count;
}

static search_options searches_for(const program_run *run, double seconds, entry_log *log,
                                   instruction_marks *examined)
{
    const options *options = run->options;
    search_options search = options->search;
    search.limits = (limits){clock_seconds() + seconds, (uint64_t)options->memory_megabytes << 20};
    search.timeout = options->timeout > 0 ? options->timeout : run->seconds;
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

static void send_answer(const program_run *run, uint32_t task, const program_entry *verified,
                        const entry_result *result, const instruction_marks *examined, int channel)
{
    const options *options = run->options;
    report part = {0};
    report_entry entry = describe_entry(run, verified, &part.arena);
    entry.coverage = add_entry_points(&part, &run->program.ir, verified->function, examined,
                                      needs_lines(options));
    report_add_result(&part, entry, result, options->full_trace ? UINT32_MAX : TRACE_LIMIT);
    if (options->reproducer)
        add_reproducers(run, verified->function, &part);
    send_report(channel, TAG_ANSWER + (int)task, &part);
}

typedef struct open_answer {
    const program_run *run;
    uint32_t task;
    const program_entry *entry;
    const instruction_marks *examined;
    int channel;
} open_answer;

/* A later answer takes its place. */
static void send_early(void *context, const entry_result *so_far)
{
    const open_answer *to = context;
    entry_result settled = *so_far;
    settled.arena = (arena){0};
    settled.assumptions = settled.conditions = (sentence_list){0};
    vec_each (assumption, &so_far->assumptions)
        vec_push(&settled.assumptions, *assumption);
    vec_each (condition, &so_far->conditions)
        vec_push(&settled.conditions, *condition);
    settle(to->run, &settled);
    send_answer(to->run, to->task, to->entry, &settled, to->examined, to->channel);
    vec_free(&settled.assumptions);
    vec_free(&settled.conditions);
    arena_free(&settled.arena);
}

void answer_entry(program_run *run, uint32_t task, double seconds, int channel)
{
    uint32_t index = run->tasks.items[task].entry;
    program_entry entry = run->program.entries.items[index];
    entry_log log = {run->options->listener, entry.name};
    instruction_marks examined = {0};
    search_options search = searches_for(run, seconds, &log, &examined);
    ir_program *program = &run->program.ir;
    cil_library *assemblies = run->program.assemblies;
    bool is_library = run->library.interface && is_library_entry(program, entry.function);
    interim early = {send_early, &(open_answer){run, task, &entry, &examined, channel}};
    if (assemblies)
        ir_free(program);
    if (is_library)
        add_surroundings(program, true);
    entry_result result =
        assemblies   ? dotnet_verify_entry(assemblies, entry.method, &search, &early, program,
                                           &entry.function)
        : is_library ? verify_library_function(&run->library, entry.function, &search, &early)
                     : verify_entry(program, entry.function, &search);
    settle(run, &result);
    send_answer(run, task, &entry, &result, &examined, channel);
    vec_free(&examined);
    entry_result_free(&result);
}

/* The first entry's report has the proof's invariants and costs. */
void answer_family(program_run *run, const family *of, double seconds, int channel)
{
    entry_log log = {run->options->listener, of->entries.items[0]->name};
    instruction_marks examined = {0};
    search_options search = searches_for(run, seconds, &log, &examined);
    add_surroundings(&run->program.ir, true);
    family_proof proof = prove_family(&run->library, of, &search);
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
            send_answer(run, task, entry, &proof.result, &examined, channel);
            proof.result.invariants.count = proof.result.plots.count = 0;
            proof.result.stats = (entry_stats){0};
        }
    }
    vec_free(&examined);
    vec_free(&proof.proved);
    entry_result_free(&proof.result);
}
