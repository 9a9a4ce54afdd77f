/* Gives a body to each function that the module calls and that has no model. */
#ifndef ENV_LINUX_DEFAULTS_H
#define ENV_LINUX_DEFAULTS_H

#include "env/linux/module.h"

void add_default_bodies(kernel_module *module);

#endif
