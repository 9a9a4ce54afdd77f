/* The kernel as a caller: it loads the module, binds devices to its drivers, and unloads it. */
#ifndef ENV_LINUX_LIFE_CYCLE_H
#define ENV_LINUX_LIFE_CYCLE_H

#include "env/linux/drivers.h"

/* Adds a `main`. The module must have an init function. */
void add_life_cycle(kernel_module *module, const driver_list *drivers);

#endif
