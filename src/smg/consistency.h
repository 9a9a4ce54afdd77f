/* The rules that every memory graph keeps: no pointer leads to an object that is gone, spans are
 * in order, and what a segment owns is not named outside it. Test builds check them as the
 * search goes. */
#ifndef SMG_CONSISTENCY_H
#define SMG_CONSISTENCY_H

#include "smg/state.h"

/* NULL if the state is well formed, else the rule that it breaks. */
const char *state_inconsistency(const state *s);

#endif
