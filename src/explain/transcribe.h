/* Makes the transcript of a confirmed finding. */
#ifndef EXPLAIN_TRANSCRIBE_H
#define EXPLAIN_TRANSCRIBE_H

#include "explain/describe.h"

/* Sets the transcript, and words the finding's inputs and steps in its terms. `path` is the state
 * at the fault, and `settings` the executor that reached it. */
void transcribe(arena *arena, const executor *settings, const state *path, model *witness,
                finding *finding);

/* Whether a native program gets this function or variable from the C library. */
bool is_in_c_library(const char *name);

#endif
