/* A function may be handed out in several places, and get other arguments in each. It counts as
 * examined only when it has run for all of them. So each place gets a forwarder of its own, which
 * the later steps treat as one of the module's functions. */
#ifndef ENV_LINUX_OPERATIONS_PLACES_H
#define ENV_LINUX_OPERATIONS_PLACES_H

#include "env/linux/module.h"

/* For the module's own code, before its functions are surveyed. */
void separate_places(kernel_module *module);
/* For such a forwarder, words like "in `lm73_ops`". Else NULL. */
const char *place_of_forwarder(const kernel_module *module, const ir_function *function);
/* Whether the function has several places, but must keep one address. */
bool is_shared_by_places(const kernel_module *module, const ir_function *function);

#endif
