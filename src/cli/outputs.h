/* Everything that a run writes. Both functions return false after complaining. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "cli/options.h"
#include "report/svcomp/svcomp.h"

/* Finds, before any analysis, the outputs that could not be written after it. */
bool check_outputs(options *options);
bool write_outputs(options *options, const property *property, report *report, sources *sources);

#endif
