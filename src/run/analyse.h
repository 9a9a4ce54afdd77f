/* Verifies what the command line names, and gathers the workers' answers. */
#ifndef RUN_ANALYSE_H
#define RUN_ANALYSE_H

#include "run/options.h"

/* Adds to the report, which is not finished yet. Returns 0, or the exit status after telling the
 * listener why.
 */
int analyse(options *options, report *report);

#endif
