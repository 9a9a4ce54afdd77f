/* A driver is safe only when every function that it may have handed to the kernel has run, and has
 * run for that reason. */
#ifndef ENV_LINUX_OPERATIONS_UNEXAMINED_H
#define ENV_LINUX_OPERATIONS_UNEXAMINED_H

#include "env/linux/module.h"
#include "explain/result.h"
#include "search/options.h"

/* Gives each such function a gate, through which all calls go but the module's direct ones. It must
 * be the last change to the program. */
void add_gates(kernel_module *module);
/* Turns a proof into unknown if no path has passed one of the gates, and names their functions. */
void refuse_partial_proof(entry_result *result, const ir_program *program,
                          const instruction_marks *examined);

#endif
