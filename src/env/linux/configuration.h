/* The options with which the kernel was configured. */
#ifndef ENV_LINUX_CONFIGURATION_H
#define ENV_LINUX_CONFIGURATION_H

#include "env/linux/module.h"

/* The value of CONFIG_ and this name. 0 if it is not set, or the module came as bitcode. */
uint64_t configured_number(kernel_module *module, const char *option);

#endif
