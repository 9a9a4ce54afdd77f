/* unsafe_memcpy is meant to pass the end of a member. In bitcode that the user has built it looks
 * like any memcpy, so it is recognised in the source that the debug information names. */
#ifndef ENV_LINUX_UNSAFE_COPIES_H
#define ENV_LINUX_UNSAFE_COPIES_H

#include "env/linux/module.h"

/* For the module's own code, before the checks of members are added. */
void unbind_unsafe_copies(kernel_module *module);

#endif
