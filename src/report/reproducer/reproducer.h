/* Reproducers: a C file that makes the native program take the execution of one confirmed finding,
 * and the commands that build the two under a sanitizer. */
#ifndef REPORT_REPRODUCER_H
#define REPORT_REPRODUCER_H

#include "report/report.h"
#include "report/reproducer/program.h"

reproducer make_reproducer(const reproduced_program *program, const finding *finding, arena *arena);

/* memprove.h, which the commands expect beside the reproducer. */
extern const char primitives_header[];

/* NAME.c and NAME.sh, for a finding that has a reproducer. */
void write_reproducer_files(text *source, text *script, const report_finding *item,
                            const char *name);

#endif
