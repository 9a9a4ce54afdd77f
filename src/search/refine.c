/* A false alarm comes from folding or from joining. If it comes back in a replay that only folds,
 * the least change to folding that refutes it is made. Otherwise, and when such changes keep being
 * needed, the search climbs a ladder on which each rung keeps more about numbers and shapes. */
#include "search/refine.h"

#include "explain/describe.h"

enum { THRESHOLD_LIMIT = 32, FIRST_RUNG_WITH_FLAGS = 2 };

/* Every second rung keeps the cells of a small table apart, and the others fold them. */
enum { FEW_CELLS = 3, MORE_CELLS = 8 };

typedef struct rung {
    const char *keeps;
    uint32_t shapes, constants, merges, unrolling;
    bool relates, lengths, steps, spares;
    array_detail arrays;
} rung;

static const rung ladder[] = {
    {"shapes and ranges", 0, 0, 4, 40, .arrays = ARRAYS_KEEP_ZEROS},
    {"inequalities, more shapes, and where strings have no 0", 24, 0, 12, 130, .relates = true,
     .arrays = ARRAYS_KEEP_TEXT},
    {"the lengths of lists, and which variables are 0", 24, 0, 12, 130, .relates = true,
     .lengths = true, .arrays = ARRAYS_KEEP_NONZERO},
    {"constants, the nodes that variables point to, and ranges of array elements", 100, 32, 64,
     1100, .relates = true, .spares = true, .arrays = ARRAYS_KEEP_RANGES},
    {"lengths, and the step from one node's data to the next", 100, 0, 64, 130, .relates = true,
     .lengths = true, .steps = true, .spares = true, .arrays = ARRAYS_KEEP_RANGES},
    {"many constants and shapes", 600, 400, 1000, 5000, .relates = true, .spares = true,
     .arrays = ARRAYS_KEEP_NONZERO},
};

static void stand_on(precision *p, unsigned level)
{
    const rung *r = &ladder[level];
    p->level = level;
    p->shape_patience = r->shapes;
    p->constant_patience = r->constants;
    p->merge_patience = r->merges;
    p->unrolling = r->unrolling;
    p->few_cells = level % 2 ? MORE_CELLS : FEW_CELLS;
    p->fold.join.relates = r->relates;
    p->fold.join.keeps_zeros = level >= FIRST_RUNG_WITH_FLAGS;
    p->fold.join.tracks_lengths = r->lengths;
    p->fold.join.tracks_steps = r->steps;
    p->fold.spares_variables = r->spares;
    p->fold.array_detail = r->arrays;

    p->summarises = p->summarises && !level;
    p->fold_refinements = 0;
    p->fold.thresholds[COST_COVERED] = r->steps ? 2 : p->fold.thresholds[COST_COVERED];
    p->fold.thresholds[COST_DIFFERENT] = r->steps ? 2 : p->fold.thresholds[COST_DIFFERENT];
    /* Lengths say what thresholds do, for every length. */
    if (r->lengths)
        p->fold.site_count = 0;
}

precision first_precision(const analysis *a)
{
    precision p = {.uses_trees = true, .summarises = !(a->options->checks & CHECK_CLEANUP)};
    static const unsigned defaults[] = {2, 2, 3};
    for (size_t i = 0; i < COUNT_OF(defaults); i++)
        p.fold.thresholds[i] =
            a->options->thresholds[i] >= 2 ? a->options->thresholds[i] : defaults[i];
    stand_on(&p, MIN(MAX(a->options->first_rung, 1), COUNT_OF(ladder)) - 1);
    return p;
}

bool climb(analysis *a, precision *p)
{
    if (p->level + 1 == COUNT_OF(ladder))
        return false;
    stand_on(p, p->level + 1);
    analysis_log(a, "refinement: keep %s", ladder[p->level].keeps);
    return true;
}

static bool refutes(analysis *a, const alarm_record *alarm, const precision *p)
{
    return !replay_alarm(a, alarm, p).reaches_fault;
}

static bool raise_threshold(precision *p, const ir_instruction *site, uint32_t nodes)
{
    uint32_t at = 0;
    while (at < p->fold.site_count && p->fold.sites[at].site != site)
        at++;
    if (at == SITE_LIMIT || (at < p->fold.site_count && p->fold.sites[at].nodes >= nodes))
        return false;
    p->fold.sites[at] = (site_threshold){site, nodes};
    p->fold.site_count = MAX(p->fold.site_count, at + 1);
    return true;
}

/* Raises the threshold of one site if that is enough, else those of all. */
static bool try_threshold(analysis *a, precision *p, const alarm_record *alarm, uint32_t nodes)
{
    precision all = *p;
    bool is_raised = false;
    for (uint32_t i = 0; i < alarm->site_count; i++)
        is_raised |= raise_threshold(&all, alarm->sites[i], nodes);
    if (!is_raised || !refutes(a, alarm, &all))
        return false;
    for (uint32_t i = 0; i < alarm->site_count; i++) {
        precision one = *p;
        if (raise_threshold(&one, alarm->sites[i], nodes) &&
            (alarm->site_count == 1 || refutes(a, alarm, &one))) {
            const ir_location *at = &alarm->sites[i]->location;
            analysis_log(a, "refinement: lists allocated at %s:%u fold from %u nodes on",
                         at->file ? at->file : "?", at->line, nodes);
            *p = one;
            return true;
        }
    }
    analysis_log(a, "refinement: the lists on the path fold from %u nodes on", nodes);
    *p = all;
    return true;
}

static bool refine_thresholds(analysis *a, precision *p, const alarm_record *alarm,
                              uint32_t most_nodes)
{
    uint32_t longest = MIN(most_nodes + 1, THRESHOLD_LIMIT);
    uint32_t nodes = a->options->refinement == REFINE_LONGEST ? longest : 3;
    for (; nodes <= MAX(longest, 3); nodes++)
        if (try_threshold(a, p, alarm, nodes))
            return true;
    return false;
}

static bool try_change(analysis *a, precision *p, const alarm_record *alarm,
                       const precision *changed, const char *what)
{
    if (!refutes(a, alarm, changed))
        return false;
    analysis_log(a, "refinement: %s", what);
    *p = *changed;
    return true;
}

static bool refine_folding(analysis *a, precision *p, const alarm_record *alarm,
                           uint32_t most_nodes)
{
    precision changed = *p;
    changed.keeps_dead_pointers = true;
    if (alarm->finding.kind == FINDING_LEAK && !p->keeps_dead_pointers &&
        try_change(a, p, alarm, &changed, "keep the pointers in variables that are no longer read"))
        return true;
    changed = *p;
    changed.fold.thresholds[COST_DIFFERENT] += 3;
    changed.fold.thresholds[COST_COVERED] += 2;
    changed.fold.spares_variables = true;
    if (p->fold.thresholds[COST_DIFFERENT] < 9 &&
        try_change(a, p, alarm, &changed,
                   "keep apart nodes whose data differ, and those that variables point to"))
        return true;
    return !p->fold.join.tracks_lengths && refine_thresholds(a, p, alarm, most_nodes);
}

bool refine(analysis *a, precision *p, const alarm_record *alarm, uint32_t most_nodes)
{
    /* A number that no threshold can stand in for shows as one refinement after another. */
    unsigned allowed = p->level + 1 == COUNT_OF(ladder) ? THRESHOLD_LIMIT : p->level ? 2 : 3;
    a->result.stats.refinements++;
    if (alarm->key && p->fold_refinements < allowed && !refutes(a, alarm, p) &&
        refine_folding(a, p, alarm, most_nodes)) {
        p->fold_refinements++;
        return true;
    }
    return climb(a, p);
}
