/* A function that only the library itself calls is no entry: it has the verdict that its callers
 * give it. They may be in other shards, so it names them until the report is whole. */
#ifndef REPORT_INTERNAL_H
#define REPORT_INTERNAL_H

#include "report/report.h"

/* For a report whose findings are folded. */
void judge_by_callers(report *report);

#endif
