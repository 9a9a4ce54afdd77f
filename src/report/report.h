/* The outcome of a whole run: what every output format reads. A run's report is the merger of one
 * small report for each entry, and merging is associative and commutative, so neither the order in
 * which workers finish nor a split into shards changes it. All of it lives in its arena. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "base/list.h"
#include "explain/result.h"

#define MEMPROVE_VERSION "0.1.0"

/* Raised when a key of the JSON form goes or changes its meaning. */
enum { REPORT_FORMAT_VERSION = 1 };

/* A function or a line of the user's code, and whether any search ran it. */
typedef struct coverage_point {
    const char *file;
    uint32_t line;
    const char *function; /* NULL for a line */
    bool is_examined;
} coverage_point;

typedef VEC(coverage_point) point_list;

typedef struct coverage {
    uint32_t functions, examined;
    string_list not_examined;
} coverage;

typedef struct report_entry {
    const char *name;
    const char *program; /* in a project, the file of this `main`; else NULL */
    const char *module;  /* of the `main` that stands for a kernel module's life; else NULL */
    const char *file;
    uint32_t line;
    verdict verdict;
    const char *reason;
    bool crashed;
    bool is_internal;          /* only its library calls it */
    bool is_judged_by_callers; /* it was not called from outside, and counts in no total */
    string_list callers;       /* then the entries that lead to it, until the report is whole */
    string_list assumptions, conditions;
    string_list contract, object_invariants; /* of a library's function */
    coverage coverage;                       /* of the functions that it leads to */
    VEC(placed_picture) invariants, plots;
    entry_stats stats;
} report_entry;

typedef enum finding_status { STATUS_NEW, STATUS_BASELINE, STATUS_SUPPRESSED } finding_status;

/* All NULL unless one was asked for. Then it has a source and commands, or a refusal. */
typedef struct reproducer {
    const char *source, *commands;
    const char *caveat; /* what it cannot control, if anything */
    const char *refusal;
} reproducer;

typedef struct report_finding {
    finding finding;
    const char *entry, *program; /* the entry whose trace this is */
    const char *module;          /* that of `entry` */
    string_list reached_from;    /* the labels of all entries that reach it */
    string_list contract;        /* that of `entry` */
    const char *fingerprint;
    finding_status status;
    bool follows; /* it is shown with the finding before it; see report/ranking.h */
    reproducer reproducer;
    const char *reproducer_path; /* once it is saved */
} report_finding;

typedef struct skipped_file {
    const char *file, *reason;
} skipped_file;

typedef struct report {
    arena arena;
    verdict verdict;
    const char *reason;
    /* A condition is listed among the assumptions too, for readers that know only those. */
    string_list checks, assumptions, conditions;
    string_list public_headers, observed_files; /* of the libraries */
    coverage coverage;
    /* What the coverage is counted from. They are saved only with a part of a run. */
    point_list points;
    VEC(report_entry) entries;
    VEC(report_finding) findings;
    VEC(skipped_file) skipped;
    uint32_t shard, shard_count; /* 0 for a whole run */
    bool is_whole;               /* finished, and no shard: nothing more will be merged with it */
    bool is_interrupted;         /* a signal ended the run, or that of a shard */
    double compile_seconds, analysis_seconds;
} report;

/* Adds an entry that is described but for its outcome. The report borrows from the result. Only the
 * ends of a trace are kept if it has more than trace_limit steps. */
void report_add_result(report *report, report_entry entry, const entry_result *result,
                       uint32_t trace_limit);
/* Adds all that `part` holds, which must live as long as `report`. */
/* A kernel module gets a part of the check `member` unasked, which has this name. */
#define IMPLIED_CHECK "named-member"
/* Lists it last among the checks, if an entry had it. */
void report_add_implied_check(report *report);
void report_merge(report *report, const struct report *part);
/* Sorts everything, folds a bug that several entries reach into one finding, and sets the verdict.
 */
void report_finish(report *report);

/* Counts the functions among the points, which must be distinct. */
coverage count_coverage(const point_list *points, arena *arena);

/* "name", or "main (file)" in a project. */
const char *entry_label(const report_entry *entry, arena *arena);
/* These two leave out the functions that are judged by their callers. */
uint32_t count_all_entries(const report *report);
uint32_t count_entries(const report *report, verdict verdict);
uint32_t count_confirmed(const report *report, finding_status status);
const char *verdict_name(verdict verdict);

#endif
