/* Reproducers: a C file that makes the native program take the execution of one confirmed finding,
 * and the commands that build the two under a sanitizer. */
#ifndef REPORT_REPRODUCER_H
#define REPORT_REPRODUCER_H

#include "front/llvm/load.h"
#include "report/report.h"

/* What a finding was found in. */
typedef struct reproduced_program {
    const ir_program *ir;
    const ir_function *entry;
    const source_unit *units;
    uint32_t unit_count;
    const char *clang;
} reproduced_program;

reproducer make_reproducer(const reproduced_program *program, const finding *finding, arena *arena);

/* memprove.h, which the commands expect beside the reproducer. */
extern const char primitives_header[];

/* NAME.c and NAME.sh, for a finding that has a reproducer. */
void write_reproducer_files(text *source, text *script, const report_finding *item,
                            const char *name);

/* The C part of make_reproducer: sets the source and the caveat, or the refusal. `wrapped` gets the
 * functions that the linker must redirect to it. */
void write_reproducer_source(const reproduced_program *program, const finding *finding,
                             reproducer *reproducer, string_list *wrapped, arena *arena);
/* The input's value as a constant of C. */
const char *spell_input(const finding_input *input, arena *arena);
bool is_identifier(const char *name);
/* Whether the finding needs uninitialised memory to hold zeros rather than rubbish. */
bool needs_zeroed_memory(const finding *finding);

#endif
