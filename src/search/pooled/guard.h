/* Keeps references away from the executor, which would take them for addresses. Before each
 * instruction, those that it may read, overwrite or free are opened. The tallies follow its
 * loads and stores here too. */
#ifndef SEARCH_POOLED_GUARD_H
#define SEARCH_POOLED_GUARD_H

#include "smg/pool/pool.h"

/* May fork. The instruction may run unless the state is over afterwards. */
void guard_instruction(pool *p, state *s);
/* For a state that has got past the instruction that was last guarded, within its block. */
void finish_instruction(pool *p, state *s, const ir_instruction *done);

#endif
