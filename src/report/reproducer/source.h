/* The C file of a reproducer, without the commands that build it. */
#ifndef REPORT_REPRODUCER_SOURCE_H
#define REPORT_REPRODUCER_SOURCE_H

#include "report/report.h"
#include "report/reproducer/program.h"

/* Sets the source and the caveat, or the refusal. `wrapped` gets the functions that the linker must
 * redirect to it. */
void write_reproducer_source(const reproduced_program *program, const finding *finding,
                             reproducer *reproducer, string_list *wrapped, arena *arena);

#endif
