/* C functions that a linked file in another language calls, as a C++ constructor may before main.
 * If they use the program's variables, the outside holds them from the start, like callbacks.
 * Those that start-up code calls run only before main. */
#ifndef ENV_OUTSIDE_UNSEEN_H
#define ENV_OUTSIDE_UNSEEN_H

#include "ir/build.h"

/* Clears is_called_unseen where the calls cannot matter to the rest of the program. */
void keep_unseen_calls_that_matter(ir_program *program);
/* For the outside's turn. The calls may well be made, so what they write becomes a stand-in on the
 * path that makes none, which is the one that confirms findings. */
void emit_unseen_writes(ir_builder *builder);
/* A function that makes the calls of start-up code, in any order; or NULL if there are none. The
 * variables that they write then hold anything, since that code may initialise them afterwards. */
const ir_function *add_start_up_calls(ir_program *program);

#endif
