/* Everything that a run writes. Both functions return false after telling the listener why. */
#ifndef RUN_OUTPUTS_H
#define RUN_OUTPUTS_H

#include "report/svcomp/svcomp.h"
#include "run/options.h"

/* Finds, before any analysis, the outputs that could not be written after it. */
bool check_outputs(options *options);
bool write_outputs(options *options, const property *property, report *report, sources *sources);

#endif
