/* The invariants of a memory graph. */
#ifndef SMG_CONSISTENCY_H
#define SMG_CONSISTENCY_H

#include "smg/state.h"

/* NULL if the state is well formed, else the rule that it breaks. */
const char *state_inconsistency(const state *s);

#endif
