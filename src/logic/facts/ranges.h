/* Interval arithmetic on machine integers: the range of an operation's result from those of its
 * operands, and what wrap-around leaves of it. If x is in [0, 9] and y in [2, 3], then x / y is
 * in [0, 4]. Nothing here looks at facts. */
#ifndef LOGIC_FACTS_RANGES_H
#define LOGIC_FACTS_RANGES_H

#include "logic/linear.h"

/* A range that holds a number congruent to the result. For TERM_ITE, the operands are its arms. */
range range_of_operation(const term_node *node, range a, range b);
/* Finds the multiple of 2^width that moves all of `r` into the window. */
bool range_shift_into(range r, range window, unsigned width, wide *shift);
/* Narrows `known`, given that some number in `congruent` has the same residue. */
range range_narrow_by_residue(range known, range congruent, unsigned width);

#endif
