/* A report's coverage in the format of lcov, which genhtml and editors show in the source. */
#ifndef REPORT_FORMATS_LCOV_H
#define REPORT_FORMATS_LCOV_H

#include "base/text.h"
#include "report/report.h"

/* The report must be finished. */
void write_lcov(text *out, const report *report);

#endif
