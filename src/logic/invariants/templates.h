/* Checks a candidate for an invariant. A template is any sum of the new symbols, such as x - y.
 * It is bounded on each side, and a range that holds both bounds is true of the join: with [0,
 * 0] on one side and [-3, -1] on the other, x - y is in [-3, 0]. */
#ifndef LOGIC_INVARIANTS_TEMPLATES_H
#define LOGIC_INVARIANTS_TEMPLATES_H

#include "logic/invariants/generaliser.h"

/* A guess with a larger bound only restates the limits of a type. */
enum { MEANINGFUL_BOUND = 1 << 12 };

/* A side without the template's variables gets an empty range. False if it cannot be bounded. */
bool bound_on_sides(const generaliser *g, const linear *template, range sides[2]);
/* Keeps the template's bounds, if they are news. Of a guess, only small bounds are kept. */
void try_template(generaliser *g, linear template, bool is_guess);
/* Keeps "template != 0" if it holds on both sides. */
void try_exclusion(generaliser *g, const linear *template);

#endif
