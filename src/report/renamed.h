/* Earlier releases showed a C# lambda, local function or iterator under the compiler's name for it,
 * and read no lines from an embedded PDB. Both went into fingerprints, so their baselines know such
 * a finding by another one. */
#ifndef REPORT_RENAMED_H
#define REPORT_RENAMED_H

#include "report/report.h"

/* Each finding of the baseline that such a release worded, and whose fingerprint is gone, accepts
 * one new finding of its kind in its method. The report's findings must have their status. */
void accept_renamed_findings(report *report, const struct report *baseline);

#endif
