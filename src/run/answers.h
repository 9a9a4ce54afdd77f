/* What runs in the worker of an entry, or of a family of a library's entries: the verification, and
 * the report that it sends back. */
#ifndef RUN_ANSWERS_H
#define RUN_ANSWERS_H

#include "env/library/library.h"
#include "report/report.h"
#include "run/program.h"

/* A family's worker sends the reason why there is no proof, or a report for each entry that it has
 * proved. A report's tag is the last one plus the index of its task. */
enum { TAG_UNPROVED = 1, TAG_ANSWER };

typedef struct entry_task {
    uint32_t entry;
    const char *answer; /* the report that a worker sent for it */
} entry_task;

typedef struct program_run {
    const program_plan *plan;
    const options *options;
    loaded_program program;
    library library; /* zeroed unless some entry is a library's */
    VEC(entry_task) tasks;
    double seconds; /* for each entry */
    int channel;
    arena arena;
} program_run;

void answer_entry(program_run *run, uint32_t task, double seconds, int channel);
void answer_family(program_run *run, const family *of, double seconds, int channel);

/* Frees the report's arena. */
void send_report(int channel, int tag, report *part);
report_entry describe_entry(const program_run *run, const program_entry *entry, arena *arena);
/* The merger of the shards may be asked for the lines. */
bool needs_lines(const options *options);

#endif
