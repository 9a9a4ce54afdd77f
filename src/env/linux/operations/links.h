/* A table that gets no copies (tables.h) has the same functions wherever it is handed out, so that
 * they ran says nothing about each place. A kernel function that is given a table always registers
 * it. What is left is the members in which the module puts one: the kernel's part must read each.
 */
#ifndef ENV_LINUX_OPERATIONS_LINKS_H
#define ENV_LINUX_OPERATIONS_LINKS_H

#include "env/linux/module.h"

/* A runner or a model reads the pointer in this member. */
void note_followed(kernel_module *module, const ir_type *record, const ir_member *member);
/* Once all models are lowered: words for a table in a member for which that was never noted, or
 * NULL. */
const char *find_unfollowed_link(kernel_module *module);

#endif
