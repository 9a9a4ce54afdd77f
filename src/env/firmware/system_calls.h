/* Without an operating system, the C library calls the program for what a kernel would do: `printf`
 * ends in the program's `_write`. The models do not, so these calls are added after theirs. */
#ifndef ENV_FIRMWARE_SYSTEM_CALLS_H
#define ENV_FIRMWARE_SYSTEM_CALLS_H

#include "ir/ir.h"

/* The program must be finished, and is so afterwards. */
void add_system_calls(ir_program *program);

#endif
