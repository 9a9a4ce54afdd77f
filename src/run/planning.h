/* From the command line to the programs that a run is to verify. */
#ifndef RUN_PLANNING_H
#define RUN_PLANNING_H

#include "project/plan.h"
#include "run/options.h"

/* Adds to the report what a project leaves out. Returns false after telling the listener why, or
 * after an interruption. */
bool plan_run(options *options, plan_list *plans, report *report);
/* Tells the whole cause, and keeps its most telling line in the report. */
void skip_file(const options *options, report *report, const char *path, const char *cause);

#endif
