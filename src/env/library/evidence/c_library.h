/* What a call of the C library shows about its arguments. Its models share their helpers, so
 * following values into them would tie everything to everything. Their declarations say enough: a
 * `const char *` is a string, unless a size_t goes with it. */
#ifndef ENV_LIBRARY_EVIDENCE_C_LIBRARY_H
#define ENV_LIBRARY_EVIDENCE_C_LIBRARY_H

#include "env/library/evidence/tracked.h"

/* There is an argument for each of the model's parameters. Returns the result. */
tracked track_model_call(tracker *t, const ir_function *model, const tracked *arguments,
                         unsigned pointer_size);
/* Whether the model may release its first argument. */
bool is_releasing_model(const ir_function *model);

#endif
