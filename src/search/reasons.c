/* Something that is not modelled comes first, since no amount of time would get past it. */
#include "search/reasons.h"

/* A state at the loop where the abstract search holds the most states, or NULL. */
static const state *busiest_loop(const portfolio *abstract)
{
    const table *busiest = NULL;
    vec_each (current, &abstract->attempts)
        vec_each (candidate, &(*current)->search.tables)
            if (!busiest || (*candidate)->live_count > busiest->live_count)
                busiest = *candidate;
    for (uint32_t i = 0; busiest && i < busiest->entries.count; i++)
        if (busiest->entries.items[i].state)
            return busiest->entries.items[i].state;
    return NULL;
}

why_unknown reason_for_unknown(const analysis *analysis, const exact_search *exact,
                               const portfolio *abstract)
{
    limit_status limit = analysis->limit;
    if (analysis->obstacle)
        return (why_unknown){*analysis->obstacle, REMEDY_SIMPLER_CODE, limit};
    const cause *alarm = abstract->last_alarm.reason, *incomplete = exact->why_incomplete;
    remedy for_exact = exact->unconfirmed_fault ? REMEDY_STATE_FACT : REMEDY_SMALLER_PART;
    bool explains_alarm = alarm && abstract->last_alarm.key == exact->unconfirmed_fault;
    if (incomplete && (explains_alarm || (exact->status != EXACT_RUNNING && !limit)))
        return (why_unknown){*incomplete, for_exact, limit};
    if (alarm && alarm->kind == CAUSE_ALARM)
        return (why_unknown){*alarm, limit ? REMEDY_RAISE_LIMIT : REMEDY_STATE_FACT, limit};
    if (alarm)
        return (why_unknown){*alarm, limit ? REMEDY_RAISE_LIMIT_FOR_FINDINGS : REMEDY_SIMPLER_CODE,
                             limit};
    remedy for_the_rest = limit ? REMEDY_RAISE_LIMIT : REMEDY_SMALLER_PART;
    const state *loop = busiest_loop(abstract);
    if (loop)
        return (why_unknown){{CAUSE_NO_INVARIANT, .place = own_place(loop)}, for_the_rest, limit};
    if (incomplete && !limit)
        return (why_unknown){*incomplete, for_exact, limit};
    return (why_unknown){{.kind = CAUSE_PATHS_LEFT}, for_the_rest, limit};
}
