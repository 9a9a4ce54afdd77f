/* On-demand memory is valid at any offset, so no proof may rest on it where it stands in for an
 * object with real bounds. That happens when a subsystem has no model: a callback asks the kernel
 * for its private data and gets a made-up pointer, or it indexes a buffer inside a made-up struct.
 */
#ifndef ENV_LINUX_OPERATIONS_LOST_OBJECTS_H
#define ENV_LINUX_OPERATIONS_LOST_OBJECTS_H

#include "env/linux/module.h"

/* Puts checks into the module's own functions that rule out a proof in both cases. */
void guard_against_lost_objects(kernel_module *module);

#endif
