/* The calls that the analysis made of an entry other than main, as C. */
#ifndef REPORT_REPRODUCER_HARNESS_H
#define REPORT_REPRODUCER_HARNESS_H

#include "base/text.h"
#include "ir/ir.h"

/* Writes the harness as the function call_entry. Returns NULL, or why it cannot be called. */
const char *write_harness(text *out, const ir_program *program, const ir_function *harness,
                          arena *arena);

#endif
