/* The part of a reproducer that calls the entry, with the arguments and the memory that the finding
 * needs. */
#ifndef REPORT_REPRODUCER_ENTRY_H
#define REPORT_REPRODUCER_ENTRY_H

#include "report/reproducer.h"

/* Whether the call supplies this input. */
bool is_given_to_entry(const reproduced_program *program, const finding_input *input);
/* The input's value as a constant of C. */
const char *spell_input(const finding_input *input, arena *arena);
/* Writes the reproducer's main. Returns NULL, or why the entry cannot be called. */
const char *write_entry_call(text *out, const reproduced_program *program, const finding *finding,
                             arena *arena);

#endif
