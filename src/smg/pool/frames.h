/* Recursion in the pool. When a function calls itself, the frame that waits becomes a node of the
 * heap, which holds its registers and points to the frame that waits for it. A ghost points to the
 * newest. So the call stack is a list like any other, and the function's start and the blocks
 * that return are the heads of a loop. Only a function that calls itself directly is followed
 * in this way. */
#ifndef SMG_POOL_FRAMES_H
#define SMG_POOL_FRAMES_H

#include "smg/pool/pool.h"

/* Whether the state has come to such a head by this instruction. */
bool is_at_head_of_recursion(const state *s, const ir_instruction *done);
/* If the two newest frames are of one function, makes a node of the older. */
void spill_frame(pool *p, state *s);
/* The node of the frame that waits for the running one, or 0. */
object_id spilled_caller(const state *s);
/* Makes that a frame again. It must hold no reference. */
void restore_frame(pool *p, state *s);

#endif
