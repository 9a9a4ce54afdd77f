/* What the kernel's inline assembly means beyond its instructions. */
#ifndef ENV_LINUX_ASSEMBLY_H
#define ENV_LINUX_ASSEMBLY_H

#include "front/llvm/platform.h"

assembly_meaning read_kernel_assembly(const assembly_text *instruction);

#endif
