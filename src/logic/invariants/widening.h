/* Widening, which makes the bounds of a loop settle. A counter would be in [0, 1], then in [0,
 * 2], and so on for ever. So a bound that grows jumps to the next threshold, such as a constant
 * that the function compares with, and in the end to the limit of its type. */
#ifndef LOGIC_INVARIANTS_WIDENING_H
#define LOGIC_INVARIANTS_WIDENING_H

#include "logic/invariants/generaliser.h"

/* The more often a state has been widened, the less is tried, so that it must settle. Up to these
 * counts: the function's own thresholds are used; new relations are looked for; and the old side's
 * bounds are derived, rather than read as they were stated. */
enum { THRESHOLD_WIDENINGS = 12, NEW_TEMPLATE_WIDENINGS = 16, DERIVING_WIDENINGS = 20 };

/* A range that holds both sides'. `v` is the variable that they bound, or NULL for a sum. */
range join_bounds(const generaliser *g, const variable *v, const range sides[2]);

#endif
