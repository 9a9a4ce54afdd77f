/* Makes a comparison of floats, or a conversion to an integer, exact by cases on the roots of its
 * formula. For `(int)(n / 4.0)` with n from 0 to 9 the cases are n <= 3, n <= 7 and the rest, each
 * a condition on an integer that the facts and the solver understand. */
#ifndef EXEC_FLOAT_CASES_H
#define EXEC_FLOAT_CASES_H

#include "exec/float/formula.h"

/* If at most so many cases have one result each, forks into them, narrows the roots to this state's
 * case and returns true. */
bool choose_float_case(state *s, float_formula *f, unsigned most_cases);
/* Where there are too many: forks off those cases in which a fault is most likely, with the
 * instruction done. They overlap with the state, which is still to cover all cases. */
void sample_float_cases(state *s, const float_formula *f);

#endif
