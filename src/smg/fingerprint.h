/* A hash of an exact state's heap, as its variables and globals lead to it. It is the same whatever
 * the objects' ids are, and all unknown numbers look alike in it. So it serves to try fewer states
 * of one shape in a search for errors, and never to prove. */
#ifndef SMG_FINGERPRINT_H
#define SMG_FINGERPRINT_H

#include "smg/state.h"

uint64_t state_fingerprint(const state *s);

#endif
