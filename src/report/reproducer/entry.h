/* The part of a reproducer that calls the entry, with the arguments and the memory that the finding
 * needs. */
#ifndef REPORT_REPRODUCER_ENTRY_H
#define REPORT_REPRODUCER_ENTRY_H

#include "report/reproducer/reproducer.h"

/* The source under which the table of inputs lists what the entry's caller chooses. */
#define CALLER_SOURCE "the caller"

/* Whether the entry's caller chooses this number or pointer. */
bool is_chosen_by_caller(const finding_input *input);
/* Whether the input is part of the memory that write_entry_call builds. */
bool is_given_memory(const reproduced_program *program, const finding_input *input);
/* Writes the reproducer's main. Returns NULL, or why the entry cannot be called. */
const char *write_entry_call(text *out, const reproduced_program *program, const finding *finding,
                             arena *arena);

/* reproducer_harness.c: the harness as the C function call_entry. Returns as the above does. */
const char *write_harness(text *out, const ir_program *program, const ir_function *harness,
                          arena *arena);

#endif
