/* A module describes each of its parameters in a section, which the loader walks before init. */
#ifndef ENV_LINUX_PARAMETERS_H
#define ENV_LINUX_PARAMETERS_H

#include "env/linux/module.h"

/* Nothing in the module names those descriptions, so this must come before it is lowered. */
void require_parameters(kernel_module *module);
/* Gives each parameter any value. */
void emit_parameters(kernel_module *module, ir_builder *builder);

#endif
