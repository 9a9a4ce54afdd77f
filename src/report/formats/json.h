/* The JSON form of a report. Workers send it, and --merge and --baseline read it back. */
#ifndef REPORT_FORMATS_JSON_H
#define REPORT_FORMATS_JSON_H

#include "base/text.h"
#include "report/report.h"

#include <jansson.h>

json_t *report_to_json(const report *report);
/* Fills a zeroed report from memory of the given arena. Returns NULL, or what is wrong. */
const char *report_from_json(const char *bytes, size_t count, report *report, arena *arena);

#endif
