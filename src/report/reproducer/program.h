/* What a finding was found in: the program's IR, and the files from which to build it natively. */
#ifndef REPORT_REPRODUCER_PROGRAM_H
#define REPORT_REPRODUCER_PROGRAM_H

#include "base/list.h"
#include "front/llvm/load.h"

typedef struct reproduced_program {
    const ir_program *ir;
    const ir_function *entry;
    const source_unit *units;
    uint32_t unit_count;
    const char *clang;
} reproduced_program;

/* What the source of a reproducer asks of its commands. */
typedef struct link_needs {
    string_list wrapped;        /* the functions for which it has a stand-in */
    string_list absent;         /* the program names these, and the execution never uses them */
    string_list ignored;        /* functions for which any harmless one will do */
    string_list header_folders; /* in which its #include lines start */
} link_needs;

#endif
