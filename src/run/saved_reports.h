/* Reads the JSON reports of earlier runs. Both functions return false after complaining. */
#ifndef RUN_SAVED_REPORTS_H
#define RUN_SAVED_REPORTS_H

#include "report/report.h"

/* Fills a zeroed report from memory of the arena. */
bool load_report(const char *path, report *report, arena *arena);
/* Adds the shards to a report that is not finished yet. They must be all the shards of one run. */
bool merge_shards(const string_list *paths, report *report);

#endif
