/* The searches' listener. A finding is worded at once, while its state exists. Its pictures need
 * a second run of the execution, which waits until the searches are over. Alarms are worded too,
 * but at most one is shown: the one that an unknown verdict names. */
#include "explain/verify.h"

#include "explain/describe.h"
#include "explain/draw.h"
#include "explain/follow_client.h"
#include "explain/transcribe.h"
#include "explain/unknown.h"
#include "search/analysis.h"

typedef struct explainer {
    entry_result result;
    VEC(finding) alarms;
    VEC(confirmed_path) paths; /* of the result's findings, if traces are drawn */
    placed_pictures part_invariants;
    map plots_seen;
    const interim *early;
} explainer;

static void tell_so_far(const explainer *e, const analysis *analysis)
{
    const executor *ran = &analysis->executor;
    entry_result so_far = {.name = e->result.name, .verdict = VERDICT_UNSAFE};
    so_far.findings = e->result.findings;
    so_far.assumptions = (sentence_list){ran->assumptions.items, ran->assumptions.count, 0};
    so_far.conditions = (sentence_list){ran->conditions.items, ran->conditions.count, 0};
    e->early->tell(e->early->context, &so_far);
}

static void add_finding(void *context, analysis *analysis, const state *path, const fault *fault,
                        model *witness, const confirmed_fault *which)
{
    explainer *e = context;
    finding found = describe_finding(&e->result.arena, path, fault, witness);
    found.harness = analysis->request->harness->index;
    found.rank = which->cost.rank;
    transcribe(&e->result.arena, &analysis->executor, path, witness, &found);
    follow_client(&e->result.arena, &analysis->executor, path, fault, witness, &found);
    analysis_log(analysis, "confirmed: %s", found.message);
    /* A part's branches go either way, so its executions need not be the program's. */
    if (analysis->request->part)
        return;
    bool is_news = which->number == e->result.findings.count ||
                   found.rank != e->result.findings.items[which->number].rank;
    vec_resize(&e->result.findings, analysis->confirmed.count);
    e->result.findings.items[which->number] = found;
    if (is_news && e->early)
        tell_so_far(e, analysis);
    if (analysis->options->draws_traces) {
        vec_resize(&e->paths, analysis->confirmed.count);
        confirmed_path *kept = &e->paths.items[which->number];
        state_free(kept->state);
        model_free(&kept->witness);
        *kept = (confirmed_path){state_clone(path), *witness, fault->instruction, fault->caller};
        *witness = (model){0};
    }
}

static uint32_t add_alarm(void *context, const state *abstract, const fault *fault)
{
    explainer *e = context;
    vec_push(&e->alarms, describe_finding(&e->result.arena, abstract, fault, NULL));
    return e->alarms.count;
}

static void log_alarm(void *context, analysis *analysis, const cause *alarm)
{
    explainer *e = context;
    if (analysis->options->log)
        analysis_log(analysis, "alarm: %s", describe_cause(&e->result.arena, alarm));
}

static void add_invariants(void *context, analysis *analysis, const state *const *states,
                           uint32_t count)
{
    explainer *e = context;
    const verify_request *request = analysis->request;
    placed_pictures cases = draw_invariants(&e->result.arena, states, count);
    vec_each (item, &cases) {
        if (request->part)
            item->caption = arena_format(&e->result.arena, "part %u of %u: %s", request->part,
                                         request->part_count, item->caption);
        vec_push(request->part ? &e->part_invariants : &e->result.invariants, *item);
    }
    vec_free(&cases);
    /* A part knows nothing of the members that belong to the others. */
    if (!request->part)
        add_object_invariants(&e->result, states, count);
}

static void add_plot(void *context, state *s, const char *name)
{
    explainer *e = context;
    draw_plot(&e->result, &e->plots_seen, s, name);
}

static void add_trace_pictures(void *context, analysis *analysis)
{
    explainer *e = context;
    for (uint32_t i = 0; i < e->paths.count && !analysis->request->part; i++) {
        confirmed_path *path = &e->paths.items[i];
        draw_trace(&e->result.arena, &analysis->executor, path, &e->result.findings.items[i]);
        state_free(path->state);
        model_free(&path->witness);
    }
}

static void take_outcome(explainer *e, search_outcome *outcome)
{
    entry_result *result = &e->result;
    result->verdict = outcome->verdict;
    if (outcome->verdict == VERDICT_UNKNOWN)
        result->reason = describe_unknown(&result->arena, &outcome->reason);
    result->assumptions = outcome->assumptions;
    result->conditions = outcome->conditions;
    result->stats = outcome->stats;
    arena_adopt(&result->arena, &outcome->arena);
    if (outcome->alarm)
        vec_push(&result->findings, e->alarms.items[outcome->alarm - 1]);
    for (uint32_t i = 0; i < e->part_invariants.count && outcome->is_proved_by_parts; i++)
        vec_push(&result->invariants, e->part_invariants.items[i]);
    sort_invariants(&result->invariants);
}

entry_result verify_harness(const verify_request *request, const search_options *options)
{
    return verify_and_tell(request, options, NULL);
}

entry_result verify_and_tell(const verify_request *request, const search_options *options,
                             const interim *early)
{
    double start = clock_seconds();
    explainer e = {.early = early};
    e.result.name = arena_string(&e.result.arena, request->name);
    search_listener listener = {.context = &e,
                                .confirmed = add_finding,
                                .alarmed = add_alarm,
                                .replays = log_alarm,
                                .proved = add_invariants,
                                .plotted = add_plot,
                                .ended = add_trace_pictures};
    search_outcome outcome = search_harness(request, options, &listener);
    take_outcome(&e, &outcome);
    vec_free(&e.alarms);
    vec_free(&e.paths);
    vec_free(&e.part_invariants);
    map_free(&e.plots_seen);
    e.result.stats.analysis_seconds = clock_seconds() - start;
    return e.result;
}
