/* Makes the script of a confirmed finding in a library. */
#ifndef EXPLAIN_FOLLOW_CLIENT_H
#define EXPLAIN_FOLLOW_CLIENT_H

#include "explain/describe.h"

/* If the execution is that of a generated client, sets the finding's script, and words its inputs
 * and steps in those terms. `path` is the state at the fault, and `settings` the executor that
 * reached it. */
void follow_client(arena *arena, const executor *settings, const state *path, const fault *fault,
                   model *witness, finding *finding);

#endif
