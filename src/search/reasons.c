/* Something that is not modelled comes first, since no amount of time would get past it. */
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

static const char *likeliest_cause(analysis *analysis, const exact_search *exact,
                                   const portfolio *abstract)
{
    const char *alarm = abstract->last_alarm.reason;
    bool explains_alarm = alarm && abstract->last_alarm.key == exact->unconfirmed_fault;
    if (exact->why_incomplete && (explains_alarm || exact->status != EXACT_RUNNING))
        return exact->why_incomplete;
    const char *cause = alarm ? alarm : busiest_loop(analysis, abstract);
    if (cause)
        return cause;
    return exact->why_incomplete ? exact->why_incomplete : "not all paths were followed";
}

const char *reason_for_unknown(analysis *analysis, const exact_search *exact,
                               const portfolio *abstract)
{
    arena *arena = &analysis->outcome.arena;
    if (analysis->obstacle)
        return arena_string(arena, analysis->obstacle);
    const char *cause = likeliest_cause(analysis, exact, abstract);
    if (analysis->limit == LIMIT_NONE)
        return arena_string(arena, cause);
    return arena_format(arena, "%s was reached (a larger %s may help): %s",
                        analysis->limit == LIMIT_TIME ? "the timeout" : "the memory limit",
                        analysis->limit == LIMIT_TIME ? "--timeout" : "--memory", cause);
}
