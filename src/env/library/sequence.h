/* Harnesses that reach an entry through the library's own functions, so that it meets states which
 * the library really builds. Each constructs the handles that the entry takes, applies one mutator
 * up to 33 times, and calls the entry. All other arguments are arbitrary. */
#ifndef ENV_SEQUENCE_H
#define ENV_SEQUENCE_H

#include "ir/ir.h"

typedef VEC(const ir_function *) harness_list;

/* Adds at most `limit` harnesses to the program, the most promising first, and leaves ir_finish to
 * the caller. There are none unless the library can construct a handle that the entry takes. The
 * caller frees the list. */
harness_list add_sequences(ir_program *program, const ir_function *entry, uint32_t limit);

/* The trace of a sequence has a note with this prefix and a function's name for each call. */
#define SEQUENCE_STEP "the caller calls "

#endif
