/* Keeps references away from the executor, which would take them for addresses. Before each
 * instruction, those that it may read, overwrite or free are opened. */
#ifndef SEARCH_POOLED_GUARD_H
#define SEARCH_POOLED_GUARD_H

#include "smg/pool/pool.h"

/* May fork. The instruction may run unless the state is over afterwards. */
void guard_instruction(pool *p, state *s);

#endif
