/* What a finding was found in: the program's IR, and the files from which to build it natively. */
#ifndef REPORT_REPRODUCER_PROGRAM_H
#define REPORT_REPRODUCER_PROGRAM_H

#include "front/llvm/load.h"

typedef struct reproduced_program {
    const ir_program *ir;
    const ir_function *entry;
    const source_unit *units;
    uint32_t unit_count;
    const char *clang;
} reproduced_program;

#endif
