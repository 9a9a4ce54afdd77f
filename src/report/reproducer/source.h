/* The C file of a reproducer, without the commands that build it. */
#ifndef REPORT_REPRODUCER_SOURCE_H
#define REPORT_REPRODUCER_SOURCE_H

#include "report/report.h"
#include "report/reproducer/program.h"

/* Sets the source and the caveat, or the refusal. */
void write_reproducer_source(const reproduced_program *program, const finding *finding,
                             reproducer *reproducer, link_needs *needs, arena *arena);

#endif
