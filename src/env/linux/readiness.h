/* Keeps a callback that runs before its time from giving a false finding. */
#ifndef ENV_LINUX_READINESS_H
#define ENV_LINUX_READINESS_H

#include "env/linux/drivers.h"

void add_readiness(kernel_module *module, const driver_list *drivers);

#endif
