/* A reason is one line: where and what stopped the proof, a semicolon, and the one next step.
 *
 *     a.c:12: no invariant was found for this loop within the timeout; raise --timeout
 *
 * Something that is not modelled comes first, since no amount of time would get past it. A cause
 * that brings its own next step keeps it. */
#include "search/reasons.h"

/* Where the abstract search holds the most states. */
static const char *busiest_loop(analysis *analysis, const portfolio *abstract)
{
    const table *busiest = NULL;
    vec_each (current, &abstract->attempts)
        vec_each (candidate, &(*current)->search.tables)
            if (!busiest || (*candidate)->live_count > busiest->live_count)
                busiest = *candidate;
    for (uint32_t i = 0; busiest && i < busiest->entries.count; i++)
        if (busiest->entries.items[i].state)
            return analysis_reason(analysis, busiest->entries.items[i].state,
                                   "no invariant was found for this loop");
    return NULL;
}

static const char replace_code[] = "verify a build that has a simpler version of this code",
                  state_fact[] = "if it cannot happen, say why there with memprove_assume",
                  narrow_down[] = "verify a smaller part with --entry";

static const char *with_step(analysis *analysis, const char *cause, const char *step)
{
    arena *arena = &analysis->outcome.arena;
    return strstr(cause, "; ") ? arena_string(arena, cause)
                               : arena_format(arena, "%s; %s", cause, step);
}

/* For a cause that the searches might have got past, had they gone on. */
static const char *with_limit(analysis *analysis, const char *cause, const char *step)
{
    if (analysis->limit == LIMIT_NONE)
        return with_step(analysis, cause, step);
    const char *own_step = strstr(cause, "; ");
    int length = (int)(own_step ? (size_t)(own_step - cause) : strlen(cause));
    return arena_format(&analysis->outcome.arena, "%.*s %s", length, cause,
                        analysis->limit == LIMIT_TIME ? "within the timeout; raise --timeout"
                                                      : "within the memory limit; raise --memory");
}

const char *reason_for_unknown(analysis *analysis, const exact_search *exact,
                               const portfolio *abstract)
{
    if (analysis->obstacle)
        return with_step(analysis, analysis->obstacle, replace_code);
    const char *alarm = abstract->last_alarm.reason, *incomplete = exact->why_incomplete;
    const char *exact_step = exact->unconfirmed_fault ? state_fact : narrow_down;
    bool explains_alarm = alarm && abstract->last_alarm.key == exact->unconfirmed_fault;
    if (incomplete && (explains_alarm || (exact->status != EXACT_RUNNING && !analysis->limit)))
        return with_step(analysis, incomplete, exact_step);
    if (alarm && abstract->last_alarm.key)
        return with_limit(analysis, alarm, state_fact);
    if (alarm)
        return with_step(analysis, alarm,
                         analysis->limit == LIMIT_TIME     ? "raise --timeout to look for errors"
                         : analysis->limit == LIMIT_MEMORY ? "raise --memory to look for errors"
                                                           : replace_code);
    const char *loop = busiest_loop(analysis, abstract);
    if (loop)
        return with_limit(analysis, loop, narrow_down);
    if (incomplete && analysis->limit == LIMIT_NONE)
        return with_step(analysis, incomplete, exact_step);
    return with_limit(analysis, "not all paths were followed", narrow_down);
}
