/* What the lowering needs to know about the machine that a program is compiled for, beyond the
 * sizes and alignments of LLVM's data layout. */
#ifndef FRONT_LLVM_TARGET_H
#define FRONT_LLVM_TARGET_H

#include <stdbool.h>

typedef enum processor_family {
    PROCESSOR_X86,
    PROCESSOR_ARM,
    PROCESSOR_RISCV,
    PROCESSOR_OTHER
} processor_family;

typedef struct target_machine {
    processor_family family;
} target_machine;

target_machine target_of_triple(const char *triple);

#endif
