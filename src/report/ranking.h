/* Puts a report's findings in the order in which a maintainer should read them. Those that need
 * only ordinary input come first, then those that need an allocation to fail, then those that need
 * a huge block, and last what is not confirmed. Findings of one cause form a group, which stands
 * where its best finding would. That one leads it, and the others follow. */
#ifndef REPORT_RANKING_H
#define REPORT_RANKING_H

#include "report/report.h"

/* After triage, since fingerprints are numbered in the order of places. */
void rank_findings(report *report);
/* How many findings follow this one in its group. They lie right behind it. */
uint32_t count_followers(const report *report, const report_finding *leader);
/* What the execution needs, as in "needs a failed allocation". */
const char *rank_in_words(finding_rank rank);

#endif
