/* Verifies what the command line names, and gathers the workers' answers. */
#ifndef RUN_ANALYSE_H
#define RUN_ANALYSE_H

#include "run/herald.h"
#include "run/options.h"

/* Adds to the report, which is not finished yet. Returns 0, or the exit status after telling the
 * listener why. After an interruption the report has what was known by then, and the signal is
 * still held back; see take_stopping_signal. */
int analyse(options *options, report *report, herald *herald);

#endif
