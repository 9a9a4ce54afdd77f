/* The SARIF 2.1.0 form of a report, for code scanning services and editors. */
#ifndef REPORT_FORMATS_SARIF_H
#define REPORT_FORMATS_SARIF_H

#include "report/report.h"
#include "report/source.h"

void write_sarif(text *out, const report *report, sources *sources, bool has_baseline);

#endif
