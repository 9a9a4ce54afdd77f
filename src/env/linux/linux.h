/* What a Linux module needs beyond ordinary C: bodies for the kernel's functions that have no
 * model, and a `main` that takes the module through its life cycle. Both are derived from the
 * module's own code and debug types, so nothing here depends on the kernel's version.
 *
 * The kernel's functions that are modelled, and the callbacks that they register, are C code in
 * models/linux/. */
#ifndef ENV_LINUX_LINUX_H
#define ENV_LINUX_LINUX_H

#include "front/llvm/platform.h"

extern const platform linux_platform;

/* If the entry is the `main` of a module, that module's name; else NULL. */
const char *module_name(const ir_program *program, const ir_function *entry, arena *arena);
/* Whether it is kernel code that got a `main` though it has no init function. */
bool lacks_init(const ir_program *program);

#endif
