/* Which of the user's functions and lines the searches ran, as points of a report. "Examined" says
 * that some path reached it, not that all paths were followed. */
#ifndef REPORT_COVERAGE_H
#define REPORT_COVERAGE_H

#include "ir/ir.h"
#include "report/report.h"
#include "search/options.h"

/* Adds all of the program's own functions, and perhaps their lines, as not examined. */
void add_program_points(report *report, const ir_program *program, bool with_lines);
/* Adds those that the entry leads to, and counts them. */
coverage add_entry_points(report *report, const ir_program *program, const ir_function *entry,
                          const instruction_marks *examined, bool with_lines);

#endif
