/* Non-local jumps, as a rewriting of the lowered program; models/libc/jump.c is the other half. */
#ifndef FRONT_LLVM_JUMPS_H
#define FRONT_LLVM_JUMPS_H

#include "front/llvm/link.h"

/* Call it when all is lowered, and before ir_finish. It leaves a program without setjmp as it is.
 * False if time runs out. */
bool lower_non_local_jumps(linker *linker);

#endif
