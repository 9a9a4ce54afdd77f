/* A hash of a state's graph that ignores its numbers and the names of its objects. */
#ifndef SMG_FINGERPRINT_H
#define SMG_FINGERPRINT_H

#include "smg/state.h"

uint64_t state_fingerprint(const state *s);

#endif
