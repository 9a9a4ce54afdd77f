/* Lets the searches take turns, by counts of steps, until one of them settles the verdict. */
#include "search/verifier.h"

#include "explain/draw.h"
#include "search/exact.h"
#include "search/refine.h"

enum {
    FIRST_TURN = 4000,
    LONGEST_TURN = 1000000,
    /* An abstract search that has had this much work gets a rival on the next rung. */
    RIVAL_WORK = 1500000,
    UNITING_FORKS = 2000,
    /* How long the exact search goes on for further findings, and when no proof is in sight. */
    FURTHER_FINDINGS_WORK = 500000,
    HOPELESS_WORK = 30000000,
};

static const uint64_t default_work_limit = 1000000000;

typedef struct attempt {
    abstract_search search;
    uint32_t alarms_seen;
} attempt;

struct verifier {
    analysis analysis;
    exact_search exact[2];
    bool is_exact_running[2];
    VEC(attempt *) attempts;
    tree_shapes shapes;
    unsigned highest_levels[2]; /* of the attempts without trees, and of those with */
    bool is_settled;            /* all findings are known */
    bool has_alarmed, has_doubted_trees;
    finding last_alarm;
    const char *last_reason;
    uint64_t last_key;
    uint64_t turn, work_limit;
    uint32_t firm_findings;
    bool is_hopeless;
};

static void start_attempt(verifier *v, const precision *p)
{
    attempt *next = allocate_zeroed(1, sizeof *next);
    abstract_init(&next->search, &v->analysis, p, &v->shapes);
    v->highest_levels[p->uses_trees] = MAX(v->highest_levels[p->uses_trees], p->level);
    vec_push(&v->attempts, next);
}

/* A change to folding leaves the work before the first fold of the lists concerned as it is. */
static void resume_attempt(verifier *v, const precision *p, const abstract_search *earlier,
                           const alarm_record *alarm)
{
    start_attempt(v, p);
    const ir_instruction *sites[SITE_LIMIT];
    uint32_t count = 0;
    for (uint32_t i = 0; i < p->fold.site_count; i++)
        if (i >= earlier->precision.fold.site_count ||
            p->fold.sites[i].nodes != earlier->precision.fold.sites[i].nodes)
            sites[count++] = p->fold.sites[i].site;
    abstract_search *x = &vec_last(&v->attempts)->search;
    if (v->analysis.options->draws_invariants ||
        p->keeps_dead_pointers != earlier->precision.keeps_dead_pointers ||
        !cuts_resume(x, earlier, count ? sites : alarm->sites, count ? count : alarm->site_count))
        return;
    analysis_log(
        &v->analysis, "%s",
        analysis_reason(&v->analysis, x->agenda.heap.items->state, "the search goes on from here"));
}

static void drop_attempt(verifier *v, uint32_t index)
{
    abstract_free(&v->attempts.items[index]->search);
    free(v->attempts.items[index]);
    vec_remove(&v->attempts, index, 1);
}

static bool is_confirmed(const verifier *v, const alarm_record *alarm)
{
    return alarm->key && map_get(&v->analysis.confirmed, alarm->key);
}

/* False if the attempt is over, because an alarm could not be confirmed. */
static bool examine_alarms(verifier *v, attempt *t)
{
    analysis *a = &v->analysis;
    while (t->alarms_seen < t->search.alarms.count) {
        const alarm_record *alarm = &t->search.alarms.items[t->alarms_seen++];
        if (is_confirmed(v, alarm))
            continue;
        analysis_log(a, "alarm: %s", alarm->reason);
        uint32_t most_nodes = replay_alarm(a, alarm, NULL).most_nodes;
        if (a->result.findings.count || a->obstacle)
            continue;
        v->has_alarmed = true;
        v->last_reason = alarm->reason;
        v->last_key = alarm->key;
        v->last_alarm = alarm->finding;
        precision p = t->search.precision;
        if (!refine(a, &p, alarm, most_nodes))
            return false;
        if (p.level == t->search.precision.level)
            resume_attempt(v, &p, &t->search, alarm);
        else if (p.level > v->highest_levels[p.uses_trees])
            start_attempt(v, &p);
        return false;
    }
    return true;
}

/* False if the attempt is over. */
static bool run_attempt(verifier *v, attempt *t, uint64_t work)
{
    analysis *a = &v->analysis;
    abstract_search *x = &t->search;
    for (uint64_t end = x->work + work; x->work < end && !analysis_is_cut_off(a);) {
        bool has_more = abstract_run(x, end - x->work);
        if (x->has_new_shapes) {
            analysis_log(a, "refinement: fold trees");
            start_attempt(v, &x->precision);
            if (x->precision.fold.trees || v->has_doubted_trees)
                return false;
            /* What looks like a tree may be a skip list, or lists with a common head. */
            v->has_doubted_trees = true;
            v->highest_levels[false] = x->precision.level;
            x->precision.uses_trees = x->has_new_shapes = false;
        }
        if (!examine_alarms(v, t))
            return false;
        if (has_more)
            continue;
        v->is_settled = true;
        vec_each (alarm, &x->alarms)
            v->is_settled &= is_confirmed(v, alarm);
        if (!x->alarms.count && a->options->draws_invariants)
            draw_invariants(a, x);
        analysis_log(a, "the abstract search reached its fixed point after %llu steps",
                     (unsigned long long)x->work);
        return false;
    }
    precision p = x->precision;
    if (x->work >= RIVAL_WORK && p.level == v->highest_levels[p.uses_trees] &&
        !a->result.findings.count && climb(a, &p))
        start_attempt(v, &p);
    return true;
}

static void run_exact(verifier *v, uint64_t work)
{
    analysis *a = &v->analysis;
    if (!v->exact[1].analysis && v->exact[0].forks > UNITING_FORKS &&
        (v->highest_levels[true] || !v->attempts.count)) {
        exact_init(&v->exact[1], a, true);
        v->is_exact_running[1] = true;
    }
    for (int i = 0; i < 2 && !v->is_settled; i++) {
        if (!v->is_exact_running[i])
            continue;
        v->is_exact_running[i] = exact_run(&v->exact[i], i ? work / 2 : work);
        v->is_settled = !v->is_exact_running[i] && !v->exact[i].doubt;
        if (!v->is_exact_running[i])
            analysis_log(a, "the exact search ran out of paths");
    }
}

static uint32_t count_firm_findings(const analysis *a)
{
    uint32_t count = 0;
    vec_each (found, &a->result.findings)
        count += !a->request->doubts_outside || !found->rests_on_outside;
    return count;
}

static uint64_t requested_work(const analysis *a)
{
    return a->request->work_limit ? a->request->work_limit : default_work_limit;
}

static void take_turn(verifier *v)
{
    analysis *a = &v->analysis;
    uint64_t turn = v->turn;
    /* Once no proof can be had, a long abstract search only takes time from the exact one. */
    while (v->is_hopeless && turn == LONGEST_TURN && v->attempts.count)
        drop_attempt(v, 0);
    /* An alarm on the first rung is too common to say much. */
    bool is_suspect = !v->attempts.count || (v->has_alarmed && v->highest_levels[true] > 1);
    /* A library function whose proof drags on is seldom proved, but may well be faulty. */
    bool is_stuck = a->request->has_preconditions && turn == LONGEST_TURN;
    run_exact(v, is_stuck ? turn : is_suspect ? turn / 2 : v->has_alarmed ? turn / 6 : turn / 16);
    for (uint32_t i = 0; i < v->attempts.count && !v->is_settled;) {
        uint64_t share = turn / v->attempts.count;
        if (run_attempt(v, v->attempts.items[i],
                        v->attempts.items[i]->search.precision.uses_trees ? share : share / 4))
            i++;
        else
            drop_attempt(v, i);
    }
    v->turn = MIN(2 * turn, LONGEST_TURN);
}

bool verifier_run(verifier *v)
{
    analysis *a = &v->analysis;
    if (a->world.work >= v->work_limit || v->is_settled || analysis_is_cut_off(a) ||
        (!v->attempts.count && !v->is_exact_running[0] && !v->is_exact_running[1]))
        return false;
    take_turn(v);
    if (count_firm_findings(a) > v->firm_findings) {
        v->firm_findings = count_firm_findings(a);
        v->work_limit = MIN(requested_work(a), a->world.work + FURTHER_FINDINGS_WORK);
    } else if (!v->is_hopeless && (a->obstacle || a->result.findings.count > v->firm_findings ||
                                   (!v->attempts.count && !a->request->only_confirms))) {
        v->is_hopeless = true;
        v->work_limit = MIN(v->work_limit, a->world.work + HOPELESS_WORK);
    }
    return true;
}

uint64_t verifier_work(const verifier *v)
{
    return v->analysis.world.work;
}

bool verifier_is_settled(const verifier *v)
{
    return v->is_settled;
}

bool verifier_rules_out_proof(const verifier *v)
{
    return v->analysis.obstacle || v->analysis.result.findings.count;
}

/* Where the abstract search holds the most states. */
static const char *busiest_place(verifier *v)
{
    const table *busiest = NULL;
    vec_each (t, &v->attempts)
        vec_each (candidate, &(*t)->search.tables)
            if (!busiest || (*candidate)->live_count > busiest->live_count)
                busiest = *candidate;
    for (uint32_t i = 0; busiest && i < busiest->entries.count; i++)
        if (busiest->entries.items[i].state)
            return analysis_reason(&v->analysis, busiest->entries.items[i].state,
                                   "no invariant was found for this loop");
    return NULL;
}

static const char *reason_for_unknown(verifier *v)
{
    analysis *a = &v->analysis;
    const char *cause = a->obstacle;
    bool explains_alarm = v->last_reason && v->last_key == v->exact[0].doubted_fault;
    if (!cause && v->exact[0].doubt && (explains_alarm || !v->is_exact_running[0]))
        cause = v->exact[0].doubt;
    if (!cause)
        cause = v->last_reason ? v->last_reason : busiest_place(v);
    if (!cause)
        cause = v->exact[0].doubt ? v->exact[0].doubt : "not all paths were followed";
    if (a->limit == LIMIT_NONE || a->obstacle)
        return arena_string(&a->result.arena, cause);
    return arena_format(&a->result.arena, "%s was reached (a larger %s may help): %s",
                        a->limit == LIMIT_TIME ? "the timeout" : "the memory limit",
                        a->limit == LIMIT_TIME ? "--timeout" : "--memory", cause);
}

static void conclude(verifier *v)
{
    analysis *a = &v->analysis;
    entry_result *result = &a->result;
    result->verdict = result->findings.count ? VERDICT_UNSAFE
                      : v->is_settled        ? VERDICT_SAFE
                                             : VERDICT_UNKNOWN;
    if (result->verdict == VERDICT_UNKNOWN) {
        result->reason = reason_for_unknown(v);
        if (v->last_alarm.message)
            vec_push(&result->findings, v->last_alarm);
    }
    vec_each (sentence, &a->executor.assumptions)
        vec_push(&result->assumptions, arena_string(&result->arena, *sentence));
    vec_each (sentence, &a->executor.conditions)
        vec_push(&result->conditions, arena_string(&result->arena, *sentence));
    result->stats.solver_queries = a->world.solver.queries;
}

verifier *verifier_new(const verify_request *request, const search_options *options)
{
    verifier *v = allocate_zeroed(1, sizeof *v);
    analysis *a = &v->analysis;
    a->request = request;
    a->options = options;
    v->is_exact_running[0] = options->searches != SEARCH_ABSTRACT;
    v->turn = FIRST_TURN;
    v->work_limit = requested_work(a);
    world_init(&a->world, request->program, options->limits);
    a->logs_states = options->log && getenv("MEMPROVE_LOG_STATES");
    a->world.is_open = request->is_open;
    a->world.tracks_uninitialised = options->checks & CHECK_UNINIT;
    a->executor = (executor){.world = &a->world,
                             .checks = options->checks,
                             .malloc_never_fails = options->malloc_never_fails,
                             .plot = options->draws_plots ? draw_plot : NULL,
                             .plot_context = a};
    a->executor.has_preconditions = request->has_preconditions;
    if (options->examined) {
        vec_resize(options->examined, request->program->instruction_count);
        a->executor.examined = options->examined->items;
    }
    a->executor.subject = request->subject;
    a->executor.owning_stores = request->owning_stores;
    a->executor.parts = request->parts;
    a->executor.part = request->part;
    a->result.name = arena_string(&a->result.arena, request->name);
    exact_init(&v->exact[0], a, false);
    precision p = first_precision(a);
    if (!request->only_confirms && options->searches != SEARCH_EXACT)
        start_attempt(v, &p);
    return v;
}

entry_result verifier_finish(verifier *v)
{
    analysis *a = &v->analysis;
    conclude(v);
    draw_traces(a);
    entry_result result = a->result;
    if (a->options->ends_process && limits_reached(&a->options->limits) == LIMIT_TIME)
        return result;
    while (v->attempts.count)
        drop_attempt(v, 0);
    vec_free(&v->attempts);
    vec_free(&v->shapes);
    exact_free(&v->exact[0]);
    exact_free(&v->exact[1]);
    executor_free(&a->executor);
    map_free(&a->confirmed);
    map_free(&a->plots_seen);
    world_free(&a->world);
    free(v);
    return result;
}
