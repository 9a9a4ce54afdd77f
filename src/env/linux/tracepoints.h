/* The code of a tracepoint is not compiled, though a user may switch it on at any time. */
#ifndef ENV_LINUX_TRACEPOINTS_H
#define ENV_LINUX_TRACEPOINTS_H

#include "env/linux/module.h"

/* Lets each be on or off, and rules out a proof if one gets a pointer to the module's memory. */
void replace_tracepoints(kernel_module *module);

#endif
