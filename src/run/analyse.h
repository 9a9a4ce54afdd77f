/* Verifies what the command line names, and gathers the workers' answers. */
#ifndef CLI_ANALYSE_H
#define CLI_ANALYSE_H

#include "cli/options.h"

/* Adds to the report, which is not finished yet. Returns 0, or the exit status after complaining.
 */
int analyse(options *options, report *report);

#endif
