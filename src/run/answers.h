/* What runs in the worker of an entry, or of a family of a library's entries: the verification, and
 * the report that it sends back. */
#ifndef RUN_ANSWERS_H
#define RUN_ANSWERS_H

#include "report/report.h"
#include "run/program_run.h"

void answer_entry(program_run *run, uint32_t task, double seconds, int channel);
/* Sends the reason why there is no proof, or a report for each entry that it has proved. */
void answer_family(program_run *run, const family *of, double seconds, int channel);

/* The report in JSON, in the given arena. Frees the report's own. */
const char *pack_report(report *part, arena *arena);
/* Frees the report's arena. */
void send_report(int channel, int tag, report *part);
report_entry describe_entry(const program_run *run, const program_entry *entry, arena *arena);

#endif
