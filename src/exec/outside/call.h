/* A call of a function that has neither a body nor a model.
 *
 * Its pointers must be live. It may overwrite and keep what they reach, change errno and the
 * globals that the program only declares, free an argument if its name says so, and call back the
 * functions that outside code holds. Its result is a guess. That it does no more is a condition of
 * a proof. */
#ifndef EXEC_OUTSIDE_CALL_H
#define EXEC_OUTSIDE_CALL_H

#include "exec/machine.h"

/* The function is NULL if it is reached through a pointer from outside. */
step_result run_outside_call(machine *m, const ir_function *callee);
/* Once the callbacks have run: gives a result to the call at which the top frame stands. */
void finish_outside_call(state *s);

#endif
