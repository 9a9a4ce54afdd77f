/* Divides the files of a build into programs, and chooses their entries. */
#ifndef CLI_PROJECT_H
#define CLI_PROJECT_H

#include "run/program.h"

typedef VEC(program_plan) plan_list;

/* The plans live in the options' arena, and each names its entries. Files that are left out are
 * noted in the report. Returns false after complaining. */
bool plan_project(options *options, plan_list *plans, report *report);
/* Prints the whole cause, and keeps its most telling line in the report. */
void skip_file(report *report, const char *path, const char *cause);

#endif
