/* What code outside the program may leave in the memory that it can write.
 *
 * Numbers become guesses. A pointer may stay or be replaced, and the two are followed apart: what
 * replaces it points to outside memory, which is valid at any offset, so that case alone would hide
 * an overflow of the block that the program had put there. */
#ifndef EXEC_OUTSIDE_OVERWRITE_H
#define EXEC_OUTSIDE_OVERWRITE_H

#include "exec/outside/reach.h"

/* Whether the writable ranges point to any of the program's own objects. */
bool holds_own_pointers(const reach *r);
/* `s` is the state of the reach, or a clone of it. */
void overwrite_reached(state *s, const reach *r, bool keeps_pointers);
/* Outside code may keep the blocks. True if it was given one to write that could have leaked. */
bool lend_blocks(const reach *r);

#endif
