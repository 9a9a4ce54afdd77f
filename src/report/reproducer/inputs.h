/* What all parts of a reproducer need to know about a finding's inputs, and how C spells them. */
#ifndef REPORT_REPRODUCER_INPUTS_H
#define REPORT_REPRODUCER_INPUTS_H

#include "base/text.h"
#include "ir/ir.h"
#include "report/report.h"

/* The source under which the table of inputs lists what the entry's caller chooses. */
#define CALLER_SOURCE "the caller"

/* Whether the entry's caller chooses this number or pointer. */
bool is_chosen_by_caller(const finding_input *input);
/* Whether the finding needs uninitialised memory to hold zeros rather than rubbish. */
bool needs_zeroed_memory(const finding *finding);
/* The input's value as a constant of C. */
const char *spell_input(const finding_input *input, arena *arena);
bool is_identifier(const char *name);
/* "float" or "double" if the function returns one, else NULL. */
const char *float_result(const ir_function *function);
/* Writes the statements that put the bytes at the address `to`, an expression of C. */
void write_bytes(text *out, const char *indent, const char *to, const void *data, uint64_t count);

#endif
