/* Describes the external functions of a library that are no entries, for report/internal.h. */
#ifndef RUN_INTERNAL_FUNCTIONS_H
#define RUN_INTERNAL_FUNCTIONS_H

#include "run/program.h"

/* Adds each with its callers, and what the interface was read from. The report borrows from the
 * program. `label` is the plan's. */
void describe_interface(report *report, const loaded_program *program, const char *label);

#endif
