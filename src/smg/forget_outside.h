/* Turns on-demand memory that a loop has only looked at back into memory that was never seen. */
#ifndef SMG_FORGET_OUTSIDE_H
#define SMG_FORGET_OUTSIDE_H

#include "smg/state.h"

bool holds_outside_memory(const state *s);
/* For abstract states. The objects that this cuts off are left to the garbage collector. */
void forget_outside(state *s);

#endif
