/* Which faults rest on a guess.
 *
 * A guess is a value whose real range is not known, such as the result of a function without a
 * body. If the program tests it, it expects both outcomes, so a finding may follow that branch:
 * `if (lookup() < 0) free(p); free(p);` is a double free. But `table[lookup()]` is no finding,
 * since `lookup` may never give a large number. Proofs are not concerned: they cover all values. */
#ifndef EXEC_OUTSIDE_GUESSES_H
#define EXEC_OUTSIDE_GUESSES_H

#include "exec/executor.h"

/* Why the exact state's fault cannot be confirmed, or NULL. In the latter case *steady may become a
 * clone to confirm it with, in which like calls give like results. The caller frees that. */
const char *doubt_from_guesses(state *s, const fault *f, state **steady);

#endif
