/* What ranges alone cannot say: how a result compares with an integer that it was computed from. */
#ifndef EXEC_FLOAT_RELATIONS_H
#define EXEC_FLOAT_RELATIONS_H

#include "exec/float/formula.h"

/* Adds linear facts between a conversion's result and the formula's integers, such as that
 * `(int)(0.95 * n)` is below a positive n. */
void relate_conversion(state *s, const float_formula *f, term result);
/* Narrows the range of a division whose operands are two integers, one known to be the smaller. */
float_range narrow_quotient(const state *s, const float_formula *f, float_range known);

#endif
