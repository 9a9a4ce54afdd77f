/* A runner is a generated function that makes one call, of any function that some registered
 * objects lead to. For an i2c_adapter it is
 *
 *     if (adapter->algo is the module's) {
 *         if (adapter->algo->master_xfer == demo_xfer && it is chosen) { call it; return; }
 *         if (adapter->algo->functionality == demo_functions && it is chosen) { ... }
 *     }
 *     assume(false);
 *
 * The routes come from types, and the pointers are read at each call, as the kernel reads them. */
#ifndef ENV_LINUX_OPERATIONS_RUNNER_H
#define ENV_LINUX_OPERATIONS_RUNNER_H

#include "env/linux/module.h"

/* As in models/linux/callbacks/offers.c. */
enum { MOST_ROOTS = 6 };

/* One value that the kernel is given. */
typedef struct root {
    const ir_type *type; /* a pointer; NULL for the count of the root before it */
    bool is_passive;     /* it only serves as an argument */
} root;

/* Whether a pointer of this type may lead to a function that a runner would call. */
bool leads_to_functions(kernel_module *module, const ir_type *pointer);
/* The runner takes the roots' values. Equal roots share one. */
const ir_function *runner_for(kernel_module *module, const root *roots, uint32_t count);
/* One that calls any exported function. NULL if there is none. */
const ir_function *runner_for_exports(kernel_module *module);

#endif
