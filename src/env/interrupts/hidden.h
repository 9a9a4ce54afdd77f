/* What a library call uses that its arguments do not show. Its model's code tells most of it. */
#ifndef ENV_INTERRUPTS_HIDDEN_H
#define ENV_INTERRUPTS_HIDDEN_H

#include "ir/ir.h"

/* Beside READS and WRITES: the library's own state, and memory that no argument points to. */
enum { ALLOCATES = 4, USES_STREAMS = 8, FOLLOWS_POINTERS = 16 };

/* The model that the instruction calls directly, or NULL. */
const ir_function *library_callee(const ir_program *program, const ir_instruction *at);
/* Whether a handler may run in the middle of the call that this model stands for. */
bool may_be_interrupted(const ir_function *model);
/* For each function by its index: 0 for all but models that may be interrupted. */
const unsigned *list_hidden_uses(arena *arena, const ir_program *program);

#endif
