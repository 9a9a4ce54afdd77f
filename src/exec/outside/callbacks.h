/* Notes the functions that code outside the program gets hold of, and the pointers that come with
 * them. ir/outside.h describes the records and who reads them. */
#ifndef EXEC_OUTSIDE_CALLBACKS_H
#define EXEC_OUTSIDE_CALLBACKS_H

#include "exec/outside/arguments.h"
#include "exec/outside/reach.h"

/* The `void *` that the function only passes on to a callback among its arguments, or NULL. */
const argument *find_context(const state *s, const outside_call *call);
/* For the functions that the call reaches. */
void hand_over_reached(machine *m, const reach *r, const outside_call *call);
/* For those that the value reaches, if outside code can see the object that it was stored in, or
 * that object is 0. */
void hand_over_stored(machine *m, object_id holder, term value);
bool outside_holds_callbacks(const state *s);
/* At the program's end: gives up if a function was handed over that has had no chance to run. */
void check_callbacks_ran(state *s);

#endif
