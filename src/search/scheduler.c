/* The policy by which the searches share the work. Each turn is twice as long as the last, up to
 * a limit, and follows these rules; each is a function below.
 *
 *     1. Once no proof can be had and turns are long, the abstract searches are dropped.
 *     2. Once the exact search has forked often, a second one starts that merges branches, and
 *        so does the fuzzer.
 *     3. The exact searches run. Their share grows as a proof becomes less likely. In a harness for
 *        a bounded checker, the inductive search has the largest share until it gives up.
 *     4. The abstract searches run; search/portfolio.c shares the turn among them. Once the first
 *        has failed or runs long, the pooled search runs beside them until it gives up.
 *     5. Once there is a finding, or no hope for a proof, the searches go on only while they
 *        reach new code or new findings; search/progress.h says how long they wait for that.
 *     6. A long execution that no input steers is itself the way to a verdict. It gets as much
 *        work as a proof, and is followed for as long as there is time.
 *
 * Once the search has run long, the fuzzer is set apart, and it and the attempts at a proof take
 * what cores are spare. That changes nothing in the order above.
 *
 * The verdict is settled when a search has covered every execution: an exact one that ran out of
 * paths and lost none, or an abstract one at its fixed point whose alarms are all confirmed. */
#include "search/scheduler.h"

#include "search/exact/exact.h"
#include "search/exact/inductive.h"
#include "search/forerunners.h"
#include "search/fuzz_lane.h"
#include "search/pooled/pooled.h"
#include "search/portfolio.h"
#include "search/reasons.h"

enum {
    FIRST_TURN = 4000,
    LONGEST_TURN = 1000000,
    STRAIGHT_TURN = 100000,
    FORKS_BEFORE_MERGING = 2000,
    FORKS_BEFORE_FUZZING = BREADTH_FIRST_FORKS,
    INDUCTIVE_SHARE = 16,
    WORK_BEFORE_POOLING = 500000,
    /* How long the searches go on at least: after a finding, and when no proof is in sight. */
    FURTHER_FINDINGS_WORK = 500000,
    NO_PROOF_WORK = 30000000,
    BETTER_RANK_WORK = 50000,
    DEFAULT_WORK_LIMIT = 1000000000,
    WORK_PER_SECOND = 10000000,
};

typedef enum outlook {
    OUTLOOK_OPEN,
    OUTLOOK_NO_PROOF, /* the rest of the work is only for findings */
    OUTLOOK_SETTLED,  /* all findings are known */
} outlook;

struct scheduler {
    analysis analysis;
    exact_search plain, merging;
    inductive_search inductive;
    fuzzer *fuzzer;
    pooled_search *pooled;
    portfolio abstract;
    fuzz_lane *lane; /* runs the fuzzer, once that is set apart */
    forerunners ahead;
    double start;
    outlook outlook;
    uint64_t turn, work_limit;
    uint32_t findings_seen, progress_seen;
    uint64_t earliest_end; /* of the work, whatever the progress; 0 while a proof is in sight */
    uint64_t progressed_at;
};

static uint64_t requested_work(const verify_request *request)
{
    return request->work_limit ? request->work_limit : DEFAULT_WORK_LIMIT;
}

static bool has_abstract_search(const scheduler *schedule)
{
    return schedule->abstract.attempts.count > 0;
}

/* Rule 1. A long abstract search would only take time from the exact ones. */
static void drop_useless_abstract_searches(scheduler *schedule)
{
    bool is_past_findings =
        schedule->findings_seen && scheduler_work(schedule) >= schedule->earliest_end;
    if (is_past_findings ||
        (schedule->outlook == OUTLOOK_NO_PROOF && schedule->turn == LONGEST_TURN))
        portfolio_drop_all(&schedule->abstract);
}

/* Rule 2. Merged states are work for the solver, so the cheapest proof gets its chance first. */
static void start_merging_if_paths_multiply(scheduler *schedule)
{
    bool first_level_may_do =
        has_abstract_search(schedule) && schedule->abstract.top_level_with_trees == 0;
    if (schedule->merging.status == EXACT_NOT_STARTED &&
        schedule->plain.forks > FORKS_BEFORE_MERGING && !first_level_may_do)
        exact_start(&schedule->merging, &schedule->analysis, EXACT_MERGING);
}

/* Rule 2. A part has no real executions, and a tape cannot hold what an open program is given.
 * While the inductive search runs, a proof is likely and needs the time. */
static void start_fuzzing_if_paths_multiply(scheduler *schedule)
{
    const verify_request *request = schedule->analysis.request;
    if (!schedule->fuzzer && !request->parts && !request->is_open &&
        !inductive_is_running(&schedule->inductive) &&
        (schedule->plain.forks > FORKS_BEFORE_FUZZING ||
         (schedule->plain.forks && schedule->turn == LONGEST_TURN)))
        schedule->fuzzer = fuzzer_new(&schedule->analysis);
}

/* Rule 6. Most proofs are found before it applies. */
static bool runs_straight(const scheduler *schedule)
{
    return schedule->plain.is_straight && schedule->turn >= STRAIGHT_TURN &&
           !schedule->analysis.request->only_confirms &&
           !analysis_rules_out_proof(&schedule->analysis);
}

static uint64_t exact_share(const scheduler *schedule)
{
    uint64_t turn = schedule->turn;
    if (runs_straight(schedule))
        return turn;
    /* A library function whose proof drags on is seldom proved, but may well be faulty. */
    if (schedule->analysis.request->has_preconditions && turn == LONGEST_TURN)
        return turn;
    if (!has_abstract_search(schedule))
        return turn / 2;
    if (!schedule->abstract.last_alarm.reason)
        return turn / 16;
    /* A driver that is proved at all is mostly proved at once, and its faults lie behind a long
     * probe. */
    if (schedule->analysis.request->program->outside_frees_nothing)
        return turn;
    /* An alarm at the first level is too common to say much. */
    return schedule->abstract.top_level_with_trees > 1 ? turn / 2 : turn / 6;
}

/* Its steps take a fraction of the time of those with facts. */
static uint64_t fuzzer_share(const scheduler *schedule, uint64_t exact)
{
    if (runs_straight(schedule))
        return exact / 16;
    bool is_stale =
        schedule->lane ? fuzz_lane_is_stale(schedule->lane) : fuzzer_is_stale(schedule->fuzzer);
    if (has_abstract_search(schedule))
        return is_stale ? exact / 2 : 3 * exact;
    return is_stale ? 3 * exact : 12 * exact;
}

static void run_exact_search(scheduler *schedule, exact_search *search, uint64_t work)
{
    if (schedule->outlook == OUTLOOK_SETTLED || search->status != EXACT_RUNNING)
        return;
    exact_run(search, work);
    if (search->status == EXACT_RUNNING)
        return;
    analysis_log(&schedule->analysis, "the exact search ran out of paths");
    if (!search->why_incomplete)
        schedule->outlook = OUTLOOK_SETTLED;
}

/* A long turn would go far past the end that rule 5 has set. */
static uint64_t within_limit(const scheduler *schedule, uint64_t work)
{
    uint64_t left = schedule->work_limit - MIN(schedule->work_limit, scheduler_work(schedule));
    return MIN(work, MAX(left, FURTHER_FINDINGS_WORK / 2));
}

/* Rule 3. */
static void run_exact_searches(scheduler *schedule)
{
    if (inductive_is_running(&schedule->inductive) &&
        inductive_run(&schedule->inductive,
                      MIN(INDUCTIVE_SHARE * schedule->turn, 4 * LONGEST_TURN)))
        schedule->outlook = OUTLOOK_SETTLED;
    uint64_t share = within_limit(schedule, exact_share(schedule));
    run_exact_search(schedule, &schedule->plain, share);
    run_exact_search(schedule, &schedule->merging, share / 2);
    if (!schedule->fuzzer || schedule->outlook == OUTLOOK_SETTLED)
        return;
    share = within_limit(schedule, fuzzer_share(schedule, share));
    if (schedule->lane)
        fuzz_lane_run(schedule->lane, share);
    else
        fuzzer_run(schedule->fuzzer, share);
}

static bool has_finding_of_low_rank(const analysis *analysis)
{
    vec_each (known, &analysis->faults)
        if (known->cost.rank > RANK_ORDINARY)
            return true;
    return false;
}

/* Rule 4. A fixed point says that there is no other fault, but not that these have no better
 * execution. */
static void run_abstract_searches(scheduler *schedule)
{
    if (schedule->outlook == OUTLOOK_SETTLED || !portfolio_run(&schedule->abstract, schedule->turn))
        return;
    if (has_finding_of_low_rank(&schedule->analysis))
        run_exact_search(schedule, &schedule->plain, BETTER_RANK_WORK);
    schedule->outlook = OUTLOOK_SETTLED;
}

/* Rule 4. */
static void run_pooled_search(scheduler *schedule)
{
    bool is_due = schedule->abstract.last_alarm.reason || !has_abstract_search(schedule) ||
                  scheduler_work(schedule) > WORK_BEFORE_POOLING;
    if (analysis_rules_out_proof(&schedule->analysis)) {
        pooled_free(schedule->pooled);
        schedule->pooled = NULL;
    }
    if (schedule->outlook == OUTLOOK_OPEN && is_due && pooled_is_running(schedule->pooled) &&
        pooled_run(schedule->pooled, schedule->turn))
        schedule->outlook = OUTLOOK_SETTLED;
}

static bool is_proof_out_of_reach(const scheduler *schedule)
{
    const analysis *analysis = &schedule->analysis;
    bool has_finding_to_set_aside = analysis->confirmed.count > analysis->firm_count;
    bool has_tried_every_level =
        !has_abstract_search(schedule) && !analysis->request->only_confirms &&
        !inductive_is_running(&schedule->inductive) && !pooled_is_running(schedule->pooled);
    /* A proof would have to cover that path too. */
    bool fails_on_stand_in = analysis->request->only_proves && schedule->plain.unconfirmed_fault;
    return analysis->obstacle || fails_on_stand_in || has_finding_to_set_aside ||
           has_tried_every_level;
}

static uint64_t allowed_work(const analysis *analysis)
{
    double timeout = analysis->options->timeout;
    uint64_t requested = requested_work(analysis->request);
    return timeout > 0 ? (uint64_t)MIN(timeout * WORK_PER_SECOND, (double)requested) : requested;
}

/* Rule 5. */
static void revise_work_limit(scheduler *schedule)
{
    const analysis *analysis = &schedule->analysis;
    uint64_t work = analysis->world.work;
    if (progress_made(&analysis->progress) > schedule->progress_seen) {
        schedule->progress_seen = progress_made(&analysis->progress);
        schedule->progressed_at = work;
    }
    if (analysis->firm_count > schedule->findings_seen) {
        schedule->findings_seen = analysis->firm_count;
        schedule->progressed_at = work;
        /* The wait for a first finding is over, but a hunt keeps the least work that it has. */
        uint64_t promised = analysis->request->only_confirms ? schedule->earliest_end : 0;
        schedule->earliest_end = MAX(promised, work + FURTHER_FINDINGS_WORK);
    } else if (schedule->outlook == OUTLOOK_OPEN && is_proof_out_of_reach(schedule)) {
        schedule->outlook = OUTLOOK_NO_PROOF;
        if (!schedule->earliest_end)
            schedule->earliest_end = work + NO_PROOF_WORK;
    }
    if (!schedule->earliest_end)
        return;
    if (analysis->request->only_proves && !schedule->findings_seen) {
        schedule->work_limit = work;
        return;
    }
    if (runs_straight(schedule))
        schedule->earliest_end = MAX(schedule->earliest_end, work + LONGEST_TURN);
    uint64_t patience = progress_patience(&analysis->progress, allowed_work(analysis),
                                          analysis->request->only_confirms);
    schedule->work_limit = MIN(requested_work(analysis->request),
                               MAX(schedule->earliest_end, schedule->progressed_at + patience));
}

static bool has_running_search(const scheduler *schedule)
{
    return has_abstract_search(schedule) || schedule->plain.status == EXACT_RUNNING ||
           schedule->merging.status == EXACT_RUNNING ||
           inductive_is_running(&schedule->inductive) ||
           (schedule->outlook == OUTLOOK_OPEN && pooled_is_running(schedule->pooled));
}

/* Within a limit on work, a forerunner might prove what the search would not. Nor can it send the
 * states that a picture needs. */
static bool may_run_ahead(const scheduler *schedule)
{
    const analysis *analysis = &schedule->analysis;
    return schedule->outlook == OUTLOOK_OPEN && !analysis_rules_out_proof(analysis) &&
           !analysis->request->work_limit && !analysis->options->draws_invariants;
}

/* The first core goes to the fuzzer if that has a large share of the turn. */
static void use_spare_cores(scheduler *schedule)
{
    if (schedule->analysis.request->parts || !scheduler_work(schedule))
        return;
    if (schedule->fuzzer && !schedule->lane && scheduler_work(schedule) >= work_before_lane())
        schedule->lane = fuzz_lane_new(&schedule->analysis, schedule->fuzzer);
    if (!is_long_search(schedule->start))
        return;
    if (schedule->lane && fuzzer_share(schedule, exact_share(schedule)) > schedule->turn / 2)
        fuzz_lane_seek_help(schedule->lane);
    if (!may_run_ahead(schedule))
        forerunners_stop(&schedule->ahead);
    else if (forerunners_have_proof(&schedule->ahead, &schedule->analysis))
        schedule->outlook = OUTLOOK_SETTLED;
    else
        forerunners_start(&schedule->ahead, &schedule->abstract);
    if (schedule->lane && schedule->outlook != OUTLOOK_SETTLED)
        fuzz_lane_seek_help(schedule->lane);
}

bool scheduler_run(scheduler *schedule)
{
    if (scheduler_work(schedule) >= schedule->work_limit || scheduler_is_settled(schedule) ||
        analysis_is_cut_off(&schedule->analysis) || !has_running_search(schedule))
        return false;
    drop_useless_abstract_searches(schedule);
    start_merging_if_paths_multiply(schedule);
    start_fuzzing_if_paths_multiply(schedule);
    use_spare_cores(schedule);
    run_exact_searches(schedule);
    run_abstract_searches(schedule);
    run_pooled_search(schedule);
    revise_work_limit(schedule);
    schedule->turn = MIN(2 * schedule->turn, LONGEST_TURN);
    return true;
}

uint64_t scheduler_work(const scheduler *schedule)
{
    return schedule->analysis.world.work;
}

bool scheduler_is_settled(const scheduler *schedule)
{
    return schedule->outlook == OUTLOOK_SETTLED;
}

bool scheduler_rules_out_proof(const scheduler *schedule)
{
    return analysis_rules_out_proof(&schedule->analysis);
}

scheduler *scheduler_new(const verify_request *request, const search_options *options,
                         const search_listener *listener)
{
    scheduler *schedule = allocate_zeroed(1, sizeof *schedule);
    schedule->start = clock_seconds();
    schedule->turn = FIRST_TURN;
    schedule->work_limit = requested_work(request);
    analysis_init(&schedule->analysis, request, options, listener);
    if (request->only_confirms)
        schedule->earliest_end =
            FURTHER_FINDINGS_WORK + allowed_work(&schedule->analysis) / 100 * request->least_share;
    if (options->searches != SEARCH_ABSTRACT && options->searches != SEARCH_POOLED)
        exact_start(&schedule->plain, &schedule->analysis, EXACT_PLAIN);
    if (options->searches != SEARCH_EXACT && !request->only_confirms) {
        if (options->searches != SEARCH_POOLED)
            portfolio_start(&schedule->abstract, &schedule->analysis);
        schedule->pooled = pooled_new(&schedule->analysis);
    }
    /* It forgets whether the numbers that a loop changes are initialised. */
    if (request->program->has_harness_calls && options->searches == SEARCH_BOTH &&
        !request->only_confirms && !request->has_preconditions && !request->parts &&
        !(options->checks & CHECK_UNINIT))
        inductive_start(&schedule->inductive, &schedule->analysis);
    return schedule;
}

static void conclude(scheduler *schedule)
{
    analysis *analysis = &schedule->analysis;
    search_outcome *outcome = &analysis->outcome;
    if (analysis->confirmed.count) {
        outcome->verdict = VERDICT_UNSAFE;
    } else if (schedule->outlook == OUTLOOK_SETTLED) {
        outcome->verdict = VERDICT_SAFE;
    } else {
        outcome->verdict = VERDICT_UNKNOWN;
        if (analysis->options->searches == SEARCH_POOLED)
            schedule->abstract.last_alarm.reason = pooled_reason(schedule->pooled);
        outcome->reason = reason_for_unknown(analysis, &schedule->plain, &schedule->abstract);
        outcome->alarm = schedule->abstract.last_alarm.number;
    }
    analysis_add_sentences(analysis, outcome);
    outcome->stats.solver_queries = analysis->world.solver.queries;
}

search_outcome scheduler_finish(scheduler *schedule)
{
    analysis *analysis = &schedule->analysis;
    fuzz_lane_stop(schedule->lane);
    if (may_run_ahead(schedule) && forerunners_have_proof(&schedule->ahead, analysis))
        schedule->outlook = OUTLOOK_SETTLED;
    forerunners_stop(&schedule->ahead);
    conclude(schedule);
    analysis->listener->ended(analysis->listener->context, analysis);
    search_outcome outcome = analysis->outcome;
    if (analysis->options->ends_process && limits_reached(&analysis->options->limits) == LIMIT_TIME)
        return outcome;
    portfolio_free(&schedule->abstract);
    exact_free(&schedule->plain);
    exact_free(&schedule->merging);
    inductive_free(&schedule->inductive);
    fuzzer_free(schedule->fuzzer);
    fuzz_lane_free(schedule->lane);
    pooled_free(schedule->pooled);
    analysis_free(analysis);
    free(schedule);
    return outcome;
}
