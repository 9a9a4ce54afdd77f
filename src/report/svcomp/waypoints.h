/* The content of a violation witness. */
#ifndef REPORT_SVCOMP_WAYPOINTS_H
#define REPORT_SVCOMP_WAYPOINTS_H

#include "report/report.h"
#include "report/source.h"

#include <jansson.h>

/* `files` are those of the task. */
json_t *violation_sequence(const finding *violation, const string_list *files, sources *sources);

#endif
