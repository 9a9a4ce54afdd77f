/* The functions that a client hands to the library. An allocator is the real one. Any other keeps
 * to `const` and to the objects that it is given, and may return anything. */
#ifndef ENV_LIBRARY_CLIENT_CALLBACKS_H
#define ENV_LIBRARY_CLIENT_CALLBACKS_H

#include "env/library/client/writer.h"

/* The address of a generated function. Its name is CLIENT_CALLBACK and its kind's word. */
ir_operand callback_for(writer *w, const clause *c);
/* Calls a function of models/client/. */
ir_operand emit_client_model(writer *w, const char *name, const ir_operand *arguments,
                             uint32_t count);

#endif
