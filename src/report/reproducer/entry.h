/* The part of a reproducer that calls the entry, with the arguments and the memory that the finding
 * needs. */
#ifndef REPORT_REPRODUCER_ENTRY_H
#define REPORT_REPRODUCER_ENTRY_H

#include "report/report.h"
#include "report/reproducer/program.h"

/* Whether the input is part of the memory that write_entry_call builds. */
bool is_given_memory(const reproduced_program *program, const finding_input *input);
/* Writes the reproducer's main. Returns NULL, or why the entry cannot be called. */
const char *write_entry_call(text *out, const reproduced_program *program, const finding *finding,
                             arena *arena);

#endif
