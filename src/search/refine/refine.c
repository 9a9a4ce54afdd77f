/* If an alarm comes back in a replay that folds but does not join, folding is to blame, and the
 * least change to it that refutes the alarm is made. Otherwise, and when such changes keep being
 * needed, the precision goes up one level. */
#include "search/refine/refine.h"

enum { THRESHOLD_LIMIT = 32 };

static bool refutes(analysis *analysis, const alarm_record *alarm, const precision *precision)
{
    return !replay_alarm(analysis, alarm, precision).reaches_fault;
}

static bool raise_threshold(precision *precision, const ir_instruction *site, uint32_t nodes)
{
    uint32_t at = 0;
    while (at < precision->fold.site_count && precision->fold.sites[at].site != site)
        at++;
    if (at == SITE_LIMIT ||
        (at < precision->fold.site_count && precision->fold.sites[at].nodes >= nodes))
        return false;
    precision->fold.sites[at] = (site_threshold){site, nodes};
    precision->fold.site_count = MAX(precision->fold.site_count, at + 1);
    return true;
}

/* Raises the threshold of one site if that is enough, else those of all. */
static bool try_threshold(analysis *analysis, precision *current, const alarm_record *alarm,
                          uint32_t nodes)
{
    precision all = *current;
    bool is_raised = false;
    for (uint32_t i = 0; i < alarm->site_count; i++)
        is_raised |= raise_threshold(&all, alarm->sites[i], nodes);
    if (!is_raised || !refutes(analysis, alarm, &all))
        return false;
    for (uint32_t i = 0; i < alarm->site_count; i++) {
        precision one = *current;
        if (raise_threshold(&one, alarm->sites[i], nodes) &&
            (alarm->site_count == 1 || refutes(analysis, alarm, &one))) {
            const ir_location *at = &alarm->sites[i]->location;
            analysis_log(analysis, "refinement: lists allocated at %s:%u fold from %u nodes on",
                         at->file ? at->file : "?", at->line, nodes);
            *current = one;
            return true;
        }
    }
    analysis_log(analysis, "refinement: the lists on the path fold from %u nodes on", nodes);
    *current = all;
    return true;
}

static bool refine_thresholds(analysis *analysis, precision *precision, const alarm_record *alarm,
                              uint32_t most_nodes)
{
    uint32_t longest = MIN(most_nodes + 1, THRESHOLD_LIMIT);
    uint32_t nodes = analysis->options->refinement == REFINE_LONGEST ? longest : 3;
    for (; nodes <= MAX(longest, 3); nodes++)
        if (try_threshold(analysis, precision, alarm, nodes))
            return true;
    return false;
}

static bool try_change(analysis *analysis, precision *current, const alarm_record *alarm,
                       const precision *changed, const char *what)
{
    if (!refutes(analysis, alarm, changed))
        return false;
    analysis_log(analysis, "refinement: %s", what);
    *current = *changed;
    return true;
}

static bool refine_folding(analysis *analysis, precision *current, const alarm_record *alarm,
                           uint32_t most_nodes)
{
    precision changed = *current;
    changed.keeps_dead_pointers = true;
    if (alarm->kind == FINDING_LEAK && !current->keeps_dead_pointers &&
        try_change(analysis, current, alarm, &changed,
                   "keep the pointers in variables that are no longer read"))
        return true;
    changed = *current;
    changed.fold.thresholds[COST_DIFFERENT] += 3;
    changed.fold.thresholds[COST_COVERED] += 2;
    changed.fold.spares_variables = true;
    if (current->fold.thresholds[COST_DIFFERENT] < 9 &&
        try_change(analysis, current, alarm, &changed,
                   "keep apart nodes whose data differ, and those that variables point to"))
        return true;
    return !current->fold.join.tracks_lengths &&
           refine_thresholds(analysis, current, alarm, most_nodes);
}

bool refine(analysis *analysis, precision *precision, const alarm_record *alarm,
            uint32_t most_nodes)
{
    /* A number that no threshold can stand in for shows as one refinement after another. */
    unsigned allowed = is_top_level(precision) ? THRESHOLD_LIMIT : precision->level ? 2 : 3;
    analysis->outcome.stats.refinements++;
    if (alarm->ends_copies) {
        analysis_log(analysis, "refinement: keep which of main's arguments are the same");
        return true;
    }
    if (follows_cursors(precision) && alarm->comes_from_cell && !precision->fold.keeps_cells) {
        analysis_log(analysis, "refinement: keep what the cells of arrays have in common");
        precision->fold.keeps_cells = true;
        return true;
    }
    if (follows_cursors(precision) && alarm->passes_text && !precision->fold.join.keeps_sentinels) {
        analysis_log(analysis, "refinement: keep the last known byte of each text");
        precision->fold.join.keeps_sentinels = true;
        return true;
    }
    if (alarm->key && precision->fold_refinements < allowed &&
        !refutes(analysis, alarm, precision) &&
        refine_folding(analysis, precision, alarm, most_nodes)) {
        precision->fold_refinements++;
        return true;
    }
    return raise_level(analysis, precision);
}
