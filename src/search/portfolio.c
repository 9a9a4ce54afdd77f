/* When attempts start and end. There is one at first, and then these rules apply; each is a
 * function below.
 *
 *     1. An attempt that sees a new kind of tree gives way to one that folds it.
 *     2. An alarm is replayed exactly. If that confirms nothing, its attempt gives way to a finer
 * one.
 *     3. An attempt that reaches its fixed point is over, and may have settled the verdict.
 *     4. An attempt that runs long goes on, but one at the next level starts beside it.
 *     5. The second level is first tried in haste. That attempt gives way to the full one at its
 *        first alarm, or if it is not quick after all.
 */
#include "search/portfolio.h"

#include "search/refine/refine.h"

enum {
    WORK_BEFORE_NEXT_LEVEL = 1500000,
    /* A driver is slow because it has many callbacks, and no finer level has fewer. */
    WORK_OF_LONG_DRIVER = 40000000,
    HASTY_WORK = 120000,
    /* An attempt that folds no trees gets this fraction of a share. */
    SHARE_WITHOUT_TREES = 4,
    /* One that follows cursors gets so many, since a large parser is beyond all the others. */
    SHARES_FOR_CURSORS = 4,
};

typedef enum attempt_status { ATTEMPT_GOES_ON, ATTEMPT_IS_OVER, ATTEMPT_SETTLES } attempt_status;

static unsigned *top_level_like(portfolio *abstract, const precision *wanted)
{
    return wanted->uses_trees ? &abstract->top_level_with_trees
                              : &abstract->top_level_without_trees;
}

/* Whether no attempt has been as fine as this, or finer. */
static bool is_untried(portfolio *abstract, const precision *wanted)
{
    unsigned top_level = *top_level_like(abstract, wanted);
    return follows_cursors(wanted)
               ? !top_level && !abstract->has_followed_cursors[wanted->uses_trees]
               : wanted->level > top_level;
}

static abstract_search *start_attempt(portfolio *abstract, const precision *wanted)
{
    attempt *next = allocate_zeroed(1, sizeof *next);
    next->number = abstract->attempts_made++;
    abstract_init(&next->search, abstract->analysis, wanted, &abstract->shapes);
    unsigned *top_level = top_level_like(abstract, wanted);
    *top_level = MAX(*top_level, wanted->level);
    abstract->has_followed_cursors[wanted->uses_trees] |= follows_cursors(wanted);
    vec_push(&abstract->attempts, next);
    return &next->search;
}

/* A change to folding leaves the work before the first fold of the lists concerned as it is. */
static void resume_attempt(portfolio *abstract, const precision *finer,
                           const abstract_search *earlier, const alarm_record *alarm)
{
    analysis *analysis = abstract->analysis;
    abstract_search *search = start_attempt(abstract, finer);
    /* A picture of the proof needs the invariants of the loops before the checkpoint too. */
    if (analysis->options->draws_invariants || alarm->ends_copies ||
        finer->fold.keeps_cells != earlier->precision.fold.keeps_cells ||
        finer->fold.join.keeps_sentinels != earlier->precision.fold.join.keeps_sentinels ||
        finer->fold.join.keeps_flags != earlier->precision.fold.join.keeps_flags ||
        finer->keeps_dead_pointers != earlier->precision.keeps_dead_pointers)
        return;
    const ir_instruction *raised[SITE_LIMIT];
    uint32_t count = 0;
    for (uint32_t i = 0; i < finer->fold.site_count; i++)
        if (i >= earlier->precision.fold.site_count ||
            finer->fold.sites[i].nodes != earlier->precision.fold.sites[i].nodes)
            raised[count++] = finer->fold.sites[i].site;
    if (checkpoints_resume(search, earlier, count ? raised : alarm->sites,
                           count ? count : alarm->site_count))
        analysis_log(analysis, "%s",
                     analysis_locate(analysis, search->worklist.heap.items->state,
                                     "the search goes on from here"));
}

static void drop_attempt(portfolio *abstract, uint32_t index)
{
    abstract_free(&abstract->attempts.items[index]->search);
    free(abstract->attempts.items[index]);
    vec_remove(&abstract->attempts, index, 1);
}

/* Rule 1. What looks like a tree may be a skip list, or lists with a common head. So the first
 * attempt to see one goes on as well, and takes all nodes for those of lists. */
static attempt_status restart_for_new_trees(portfolio *abstract, abstract_search *search)
{
    if (!search->has_new_shapes)
        return ATTEMPT_GOES_ON;
    analysis_log(abstract->analysis, "refinement: fold trees");
    start_attempt(abstract, &search->precision);
    if (search->precision.fold.trees || abstract->has_tried_without_trees)
        return ATTEMPT_IS_OVER;
    abstract->has_tried_without_trees = true;
    abstract->top_level_without_trees = search->precision.level;
    search->precision.uses_trees = search->has_new_shapes = false;
    return ATTEMPT_GOES_ON;
}

static bool is_confirmed(const analysis *analysis, const alarm_record *alarm)
{
    return alarm->key && map_get(&analysis->confirmed, alarm->key);
}

static void start_finer_attempt(portfolio *abstract, const abstract_search *earlier,
                                const alarm_record *alarm, uint32_t most_nodes)
{
    precision finer = earlier->precision;
    if (!refine(abstract->analysis, &finer, alarm, most_nodes))
        return;
    if (finer.level == earlier->precision.level &&
        follows_cursors(&finer) == follows_cursors(&earlier->precision)) {
        resume_attempt(abstract, &finer, earlier, alarm);
    } else if (is_untried(abstract, &finer)) {
        hasten(&finer);
        start_attempt(abstract, &finer);
    }
}

/* Rule 5. */
static attempt_status end_haste(portfolio *abstract, const abstract_search *search, bool has_more)
{
    bool is_slow = has_more && search->work >= HASTY_WORK;
    if (!is_hasty(&search->precision) || (!search->alarms.count && !is_slow))
        return ATTEMPT_GOES_ON;
    precision patient = with_full_patience(search->precision);
    start_attempt(abstract, &patient);
    return ATTEMPT_IS_OVER;
}

/* Rule 2. Where no proof can be had, an attempt goes on past its alarms, as leads for findings. */
static attempt_status examine_alarms(portfolio *abstract, attempt *current)
{
    analysis *analysis = abstract->analysis;
    while (current->alarms_seen < current->search.alarms.count) {
        const alarm_record *alarm = &current->search.alarms.items[current->alarms_seen++];
        if (is_confirmed(analysis, alarm))
            continue;
        analysis->listener->replays(analysis->listener->context, analysis, alarm->reason);
        uint32_t most_nodes = replay_alarm(analysis, alarm, NULL).most_nodes;
        if (analysis_rules_out_proof(analysis))
            continue;
        abstract->last_alarm.reason = alarm->reason;
        abstract->last_alarm.key = alarm->key;
        abstract->last_alarm.number = alarm->number;
        start_finer_attempt(abstract, &current->search, alarm, most_nodes);
        return ATTEMPT_IS_OVER;
    }
    return ATTEMPT_GOES_ON;
}

static void yield_invariants(analysis *analysis, const abstract_search *search)
{
    VEC(const state *) states = {0};
    vec_each (loop, &search->tables)
        vec_each (entry, &(*loop)->entries)
            if (entry->state)
                vec_push(&states, entry->state);
    analysis->listener->proved(analysis->listener->context, analysis, states.items, states.count);
    vec_free(&states);
}

/* Rule 3. */
static attempt_status judge_fixed_point(analysis *analysis, const abstract_search *search)
{
    if (!search->alarms.count && analysis->options->draws_invariants)
        yield_invariants(analysis, search);
    analysis_log(analysis, "the abstract search reached its fixed point after %llu steps",
                 (unsigned long long)search->work);
    vec_each (alarm, &search->alarms)
        if (!is_confirmed(analysis, alarm))
            return ATTEMPT_IS_OVER;
    return ATTEMPT_SETTLES;
}

/* Rule 4. A finer search may well be shorter, since it follows fewer paths that do not exist. */
static void start_next_level_if_slow(portfolio *abstract, attempt *current)
{
    precision next = current->search.precision;
    uint64_t patience = next.counts_rounds ? WORK_OF_LONG_DRIVER : WORK_BEFORE_NEXT_LEVEL;
    if (current->search.work < patience || current->has_successor ||
        next.level != *top_level_like(abstract, &next) || abstract->analysis->confirmed.count)
        return;
    current->has_successor = true;
    if (raise_level(abstract->analysis, &next) && is_untried(abstract, &next))
        start_attempt(abstract, &next);
}

static attempt_status run_attempt(portfolio *abstract, attempt *current, uint64_t work)
{
    abstract_search *search = &current->search;
    uint64_t end = search->work + work;
    while (search->work < end && !analysis_is_cut_off(abstract->analysis)) {
        bool has_more = abstract_run(search, end - search->work);
        if (restart_for_new_trees(abstract, search) == ATTEMPT_IS_OVER ||
            end_haste(abstract, search, has_more) == ATTEMPT_IS_OVER ||
            examine_alarms(abstract, current) == ATTEMPT_IS_OVER)
            return ATTEMPT_IS_OVER;
        if (!has_more)
            return judge_fixed_point(abstract->analysis, search);
    }
    start_next_level_if_slow(abstract, current);
    return ATTEMPT_GOES_ON;
}

void portfolio_start(portfolio *abstract, analysis *analysis)
{
    abstract->analysis = analysis;
    precision first = first_precision(analysis);
    start_attempt(abstract, &first);
}

bool portfolio_run(portfolio *abstract, uint64_t work)
{
    for (uint32_t index = 0; index < abstract->attempts.count;) {
        attempt *current = abstract->attempts.items[index];
        uint64_t share = work / abstract->attempts.count;
        if (!current->search.precision.uses_trees)
            share /= SHARE_WITHOUT_TREES;
        if (follows_cursors(&current->search.precision) && abstract->attempts.count > 1)
            share *= SHARES_FOR_CURSORS;
        attempt_status status = run_attempt(abstract, current, share);
        if (status == ATTEMPT_GOES_ON)
            index++;
        else
            drop_attempt(abstract, index);
        if (status == ATTEMPT_SETTLES)
            return true;
    }
    return false;
}

void portfolio_drop_all(portfolio *abstract)
{
    while (abstract->attempts.count)
        drop_attempt(abstract, 0);
}

void portfolio_free(portfolio *abstract)
{
    portfolio_drop_all(abstract);
    vec_free(&abstract->attempts);
    vec_free(&abstract->shapes);
}
