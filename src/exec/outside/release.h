/* A function without a body may free an argument if its name says so, as that of `widget_free`
 * does. A proof has to cover that case, but a name is too weak to confirm a finding. */
#ifndef EXEC_OUTSIDE_RELEASE_H
#define EXEC_OUTSIDE_RELEASE_H

#include "exec/outside/arguments.h"

bool may_release(const state *s, const outside_call *call, const argument *given);
/* In `s`, which is a fork of the machine's state. */
void release_argument(const machine *m, state *s, const outside_call *call, uint32_t index);

#endif
