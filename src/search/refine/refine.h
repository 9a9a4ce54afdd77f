/* Refinement: a finer precision after a false alarm. The alarm comes from folding or from
 * joining. A list of exactly 3 nodes that was folded to "2 or more" raises one at
 * `p->next->next->data`, and a higher threshold for its place of allocation cures it. Two
 * counters whose relation a join has lost need a higher level, which keeps a whole further class
 * of facts. */
#ifndef SEARCH_REFINE_REFINE_H
#define SEARCH_REFINE_REFINE_H

#include "search/refine/replay.h"

/* `most_nodes` comes from the exact replay. False if nothing is left to try. */
bool refine(analysis *analysis, precision *precision, const alarm_record *alarm,
            uint32_t most_nodes);

/* levels.c */

precision first_precision(const analysis *analysis);
/* For search/pooled/, which folds only arrays and tells shapes apart by itself. */
precision pooled_precision(const analysis *analysis);
/* The second level adds both inequalities and shapes. A hasty precision has only the first, which
 * cost far less and are often all that was missing. */
void hasten(precision *precision);
bool is_hasty(const precision *precision);
precision with_full_patience(precision hasty);
bool is_top_level(const precision *precision);
/* False at the top. */
bool raise_level(analysis *analysis, precision *precision);

#endif
