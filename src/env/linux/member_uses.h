/* Which members of structs the module's code reads, and which it writes. */
#ifndef ENV_LINUX_MEMBER_USES_H
#define ENV_LINUX_MEMBER_USES_H

#include "env/linux/module.h"

/* As IS_READ and IS_WRITTEN in models/linux/kernel.h. */
enum { MEMBER_IS_READ = 1, MEMBER_IS_WRITTEN = 2 };

void survey_members(kernel_module *module);
/* Those bits for the member at this offset, once the survey has run. */
unsigned member_uses(const kernel_module *module, const ir_type *record, uint64_t offset);
/* A number that stands for the member in maps. */
uint64_t member_key(const ir_type *record, uint64_t offset);

#endif
