/* Plays the code outside a C program that calls back into it: a library without a body that was
 * given a function, or the caller of a library that was handed one. ir/outside.h describes how the
 * executor and the generated code share this work. */
#ifndef ENV_OUTSIDE_TURN_H
#define ENV_OUTSIDE_TURN_H

#include "ir/build.h"

/* Marks the globals that outside code may change, and generates the program's outside_turn if it
 * needs one. The program must be finished before and after. */
void add_outside_code(ir_program *program, bool has_unknown_caller);
/* Lets outside code call the functions that it was handed since its last turn. */
void emit_last_outside_turn(ir_builder *builder);
/* Before main: other languages' files hold the functions that they call, and may call them now. */
void emit_first_outside_turn(ir_builder *builder);

#endif
