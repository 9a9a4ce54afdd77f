/* Whether a kernel function without a model takes over a block that it is given. A word in its name
 * is never enough to say yes: that takes a type which shows how the kernel holds or frees it. */
#ifndef ENV_LINUX_OWNERSHIP_H
#define ENV_LINUX_OWNERSHIP_H

#include "env/linux/module.h"

typedef enum ownership {
    STAYS_WITH_MODULE,
    MAY_PASS_AT_START, /* as below, if the pointer is the start of its block */
    MAY_PASS,          /* a leak of the block is neither confirmed nor ruled out */
    PASSES_ON_SUCCESS,
    PASSES,
} ownership;

/* `target` is what the parameter points to, or NULL for void. */
ownership ownership_of(kernel_module *module, const ir_function *function, const ir_type *target);

#endif
