/* Tells new findings from those that a team has accepted. Neither a baseline nor a comment changes
 * the verdict, which stays a statement about the program. */
#ifndef REPORT_TRIAGE_H
#define REPORT_TRIAGE_H

#include "report/report.h"
#include "report/source.h"

/* Gives each finding of a finished report its fingerprint and status. The baseline may be empty. */
void triage_findings(report *report, const struct report *baseline, sources *sources);

#endif
