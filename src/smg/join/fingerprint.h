/* A hash of a state's graph that ignores its numbers and the ids of its objects. States with
 * different fingerprints seldom join well, so the search uses it to sort many states into small
 * groups. */
#ifndef SMG_FINGERPRINT_H
#define SMG_FINGERPRINT_H

#include "smg/state.h"

uint64_t state_fingerprint(const state *s);

#endif
