/* Says in terms of the client's variables what a value of the execution is. */
#ifndef EXPLAIN_CLIENT_MEMORY_H
#define EXPLAIN_CLIENT_MEMORY_H

#include "explain/client/watcher.h"

/* Returns its index. An `object` of 0 can be set later, with bind_variable. */
uint32_t add_variable(watcher *w, script_variable variable, int64_t offset);
void bind_variable(watcher *w, uint32_t index, object_id object);

/* These declare each block of the client's that the value leads to, if that has not happened yet.
 * `name` is that of the parameter or member for which the value is meant, or NULL. */
script_value value_of_term(watcher *w, term value, const ir_type *type, const char *name);
script_value value_of_pointer(watcher *w, concrete_pointer to, const ir_type *type,
                              const char *name);
script_value content_at(watcher *w, concrete_pointer place, const ir_type *type);

void add_assignment(watcher *w, script_value target, script_value value);

#endif
