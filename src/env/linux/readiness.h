/* Tells the callbacks that can run as soon as they are registered from those that cannot. */
#ifndef ENV_LINUX_READINESS_H
#define ENV_LINUX_READINESS_H

#include "env/linux/drivers.h"

/* Writes module->is_ready, which takes a function's address and returns one bit. */
void add_readiness(kernel_module *module, const driver_list *drivers);

#endif
