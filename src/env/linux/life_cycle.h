/* The kernel as a caller: it loads the module, binds devices to its drivers, and unloads it. */
#ifndef ENV_LINUX_LIFE_CYCLE_H
#define ENV_LINUX_LIFE_CYCLE_H

#include "env/linux/drivers.h"

/* Adds a `main`. The module must have an init function. */
void add_life_cycle(kernel_module *module, const driver_list *drivers);
/* Code that has no init function gets one that does nothing, and after which nothing is confirmed.
 */
#define EMPTY_INIT "the missing init"
void add_empty_init(kernel_module *module);

#endif
