/* Reads the JSON reports of earlier runs. Both functions return false after telling the listener
 * why. */
#ifndef RUN_SAVED_REPORTS_H
#define RUN_SAVED_REPORTS_H

#include "report/report.h"
#include "run/listener.h"

/* Fills a zeroed report from memory of the arena. */
bool load_report(const run_listener *listener, const char *path, report *report, arena *arena);
/* Adds the shards to a report that is not finished yet. They must be all the shards of one run. */
bool merge_shards(const run_listener *listener, const string_list *paths, report *report);

#endif
