/* Fills in the members of a struct that are the kernel's to set. */
#ifndef ENV_LINUX_POPULATE_H
#define ENV_LINUX_POPULATE_H

#include "env/linux/module.h"

typedef enum struct_origin {
    ANY_STRUCT,  /* members that are set already keep their values */
    NEW_STRUCT,  /* the kernel has just made it */
    LOCAL_STRUCT /* it may be a variable of the caller's, and a place for results */
} struct_origin;

bool has_kernel_members(const kernel_module *module, const ir_type *record, bool is_local);
/* Gives any values to those members. */
void populate(kernel_module *module, ir_builder *builder, ir_operand address, const ir_type *record,
              struct_origin origin);

#endif
