/* Each search gets the program as it is. Only its result tells whether a stub was reached. */
#include "env/dotnet/run.h"

#include "base/words.h"
#include "env/client/runs.h"
#include "env/dotnet/input_names.h"

#include <inttypes.h>

enum {
    FIRST_SCOUTING_WORK = 300000,
    WORK_TO_WRITE_A_FUNCTION = 400, /* scouting gets as long as a new program would take */
};

static const char *const source_names[] = {[INSTANCES_MADE_UP] = "made-up objects",
                                           [INSTANCES_BLURRED] =
                                               "the most general client, without elements",
                                           [INSTANCES_ALL] = "the most general client",
                                           [INSTANCES_FRESH] = "fresh objects",
                                           [INSTANCES_PLAIN] = "plain objects",
                                           [INSTANCES_USED] = "used objects"};

void dotnet_run_free(run *r)
{
    entry_result_free(&r->result);
    vec_free(&r->examined);
    ir_free(&r->program);
    *r = (run){0};
}

void dotnet_begin_run(verifier *v, run *r, instance_source source)
{
    *r = (run){.plan = {.options = &v->lowering,
                        .source = source,
                        .is_for_finaliser = cil_describe_entry(v->library, v->entry).is_finaliser,
                        .tolerates_earlier_faults = v->tolerates_earlier_faults,
                        .reached = &v->reached,
                        .vectors = &v->vectors}};
    v->reached.stub_count = 0;
    r->harness = dotnet_write_program(v->library, v->entry, &r->plan, &r->program);
}

typedef struct open_run {
    const verifier *verifier;
    const run *run;
} open_run;

/* The search keeps its findings as they are, so copies are worded. */
static void tell_findings(void *context, const entry_result *so_far)
{
    const open_run *open = context;
    const verifier *v = open->verifier;
    entry_result worded = {.name = so_far->name, .verdict = so_far->verdict};
    vec_each (found, &so_far->findings) {
        finding copy = *found;
        copy.trace = arena_copy(&worded.arena, copy.trace, copy.trace_count * sizeof *copy.trace);
        copy.inputs =
            arena_copy(&worded.arena, copy.inputs, copy.input_count * sizeof *copy.inputs);
        dotnet_name_inputs(&copy, &worded.arena);
        mention_sequence(&copy, &worded.arena);
        vec_push(&worded.findings, copy);
    }
    *v->program = open->run->program;
    *v->harness = open->run->harness;
    if (v->options->examined)
        *v->options->examined = open->run->examined;
    v->early->tell(v->early->context, &worded);
    entry_result_free(&worded);
}

/* The conditions that a client sets for the callers of its instances. */
static bool is_about_callers(const char *condition)
{
    return has_prefix(condition, SHARING_CONDITION) || has_prefix(condition, COPYING_CONDITION) ||
           has_prefix(condition, REENTRY_CONDITION) ||
           strcmp(condition, MANAGED_NO_EARLIER_FAULT) == 0;
}

/* Nothing may be assumed of the assembly's own code. A proof without a gap holds for all type
 * arguments. */
static void settle_gaps(run *r)
{
    entry_result *result = &r->result;
    sentence_list *assumptions = &result->assumptions;
    for (uint32_t i = assumptions->count; i--;) {
        if (!has_prefix(assumptions->items[i], MANAGED_GAP))
            continue;
        if (result->verdict == VERDICT_SAFE)
            make_unknown(result,
                         arena_string(&result->arena, assumptions->items[i] + strlen(MANAGED_GAP)));
        vec_remove(assumptions, i, 1);
    }
    vec_each (condition, &result->conditions)
        if (result->verdict == VERDICT_SAFE && r->plan.other_user && is_about_callers(*condition))
            make_unknown(result, arena_format(&result->arena,
                                              "the proof holds only if %s, and the assembly's own "
                                              "code is such a caller (%s); write an entry that "
                                              "builds the objects itself",
                                              *condition, r->plan.other_user));
    for (uint32_t i = assumptions->count; result->verdict == VERDICT_SAFE && i--;)
        if (has_prefix(assumptions->items[i], TYPE_ARGUMENTS_NOTE))
            vec_remove(assumptions, i, 1);
}

void dotnet_search(const verifier *v, run *r, search_options options, uint64_t work, bool is_final)
{
    bool is_hunt = only_looks_for_errors(&r->plan);
    verify_request request = {
        .program = &r->program,
        .harness = r->harness,
        .name = r->harness->name,
        .only_confirms = is_hunt,
        .only_proves = !is_hunt && options.searches != SEARCH_ABSTRACT &&
                       (r->plan.has_private_state || v->reached.stub_count),
        .work_limit = work,
        .least_share = makes_one_call(&r->plan) && work ? 100 : 0,
        .subject = r->plan.source == INSTANCES_MADE_UP || r->counts_all_faults ? NULL : r->harness};
    if (options.log)
        options.log(options.log_context,
                    arena_format(&r->program.arena, "a run with %s: %u functions, %u left out",
                                 source_names[r->plan.source], r->program.functions.count,
                                 v->reached.stub_count));
    options.examined = &r->examined;
    entry_result_free(&r->result);
    interim early = {tell_findings, &(open_run){v, r}};
    r->result = verify_and_tell(&request, &options, is_final && v->early->tell ? &early : NULL);
    settle_gaps(r);
    if (options.log && r->result.reason)
        options.log(options.log_context,
                    arena_format(&r->program.arena,
                                 "the run ends after %" PRIu64 " exact steps: %s",
                                 r->result.stats.exact_steps, r->result.reason));
}

/* A search that has met a stub seldom ends soon, so a short one comes first. */
static bool search_meets_stub(verifier *v, run *r, const search_options *options, uint64_t scouting)
{
    if (v->reached.stub_count && (!v->work_limit || scouting < v->work_limit)) {
        dotnet_search(v, r, *options, scouting, true);
        if (r->result.verdict != VERDICT_UNKNOWN)
            return false;
        if (reached_learn(&v->reached, &r->program, &r->examined))
            return true;
        if (limits_reached(&options->limits))
            return false;
    }
    dotnet_search(v, r, *options, v->work_limit, true);
    return r->result.verdict == VERDICT_UNKNOWN &&
           reached_learn(&v->reached, &r->program, &r->examined);
}

void dotnet_complete_run(verifier *v, run *r, double share)
{
    search_options options = with_share_of_time(v->options, share);
    options.ends_process = share == 1 && !v->vectors.are_used && v->options->ends_process;
    uint64_t writing = (uint64_t)WORK_TO_WRITE_A_FUNCTION * r->program.functions.count;
    for (uint64_t work = MAX(FIRST_SCOUTING_WORK, writing); search_meets_stub(v, r, &options, work);
         work += work / 4) {
        if (v->reached.reached_count > MOST_REACHED_METHODS) {
            make_unknown(&r->result, arena_format(&r->result.arena,
                                                  "more than %d methods are reached; verify a "
                                                  "smaller part with --entry",
                                                  MOST_REACHED_METHODS));
            break;
        }
        if (limits_reached(&options.limits) || !v->restarts_left) {
            make_unknown(&r->result, "the methods that are reached were not all found within the "
                                     "timeout; raise --timeout");
            break;
        }
        v->restarts_left--;
        instance_source source = r->plan.source;
        dotnet_run_free(r);
        dotnet_begin_run(v, r, source);
    }
    if (r->result.verdict != VERDICT_SAFE && r->plan.source != INSTANCES_MADE_UP)
        r->result.conditions.count = 0;
    vec_each (found, &r->result.findings) {
        dotnet_name_inputs(found, &r->result.arena);
        mention_sequence(found, &r->result.arena);
    }
}
