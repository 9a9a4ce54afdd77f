/* Fills in the members of a struct that are the kernel's to set. */
#ifndef ENV_LINUX_POPULATE_H
#define ENV_LINUX_POPULATE_H

#include "env/linux/module.h"

/* Whether the module reads a member of the record that it never writes. */
bool has_kernel_members(const kernel_module *module, const ir_type *record);
/* Gives those members any values: all of them, or only the ones that still hold 0. */
void populate(kernel_module *module, ir_builder *builder, ir_operand address, const ir_type *record,
              bool overwrites);

#endif
