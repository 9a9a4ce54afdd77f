/* Gives a body to each function that the module calls and that has no model. */
#ifndef ENV_LINUX_DEFAULTS_H
#define ENV_LINUX_DEFAULTS_H

#include "env/linux/module.h"

/* The kernel's build fails if a call of a function whose name begins so survives optimisation. */
#define LINUX_BUILD_FAILURES                                                                       \
    "__compiletime_ __bad_ __field_overflow __ilog2_NaN ____ilog2_NaN __xchg_wrong_size "          \
    "__cmpxchg_wrong_size __xadd_wrong_size __add_wrong_size"

void add_default_bodies(kernel_module *module);

#endif
