/* The files beside the report: the page, the graphs and the reproducers. Each function returns
 * false after telling the listener why. */
#ifndef RUN_EVIDENCE_H
#define RUN_EVIDENCE_H

#include "report/report.h"
#include "report/source.h"
#include "run/listener.h"

bool save_page(const run_listener *listener, const char *path, const report *report,
               sources *sources);
bool save_graphs(const run_listener *listener, const char *folder, const report *report);
/* Records in each finding the path of its reproducer. */
bool save_reproducers(const run_listener *listener, const char *folder, report *report);

#endif
