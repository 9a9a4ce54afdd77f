/* What the process that has loaded a program shares with the workers of its entries, and what they
 * send back to it. */
#ifndef RUN_PROGRAM_RUN_H
#define RUN_PROGRAM_RUN_H

#include "env/library/library.h"
#include "run/program.h"

enum {
    TAG_UNPROVED = 1, /* why a family has no proof */
    TAG_TICKET,       /* see run/kept_answers.h */
    TAG_SO_FAR,       /* a report, in case the worker gets no further */
    TAG_ANSWER,       /* plus the index of its task: the last report for an entry */
};

typedef struct entry_task {
    uint32_t entry;
    const char *answer; /* the latest report that a worker sent for it */
    bool is_final;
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
    double share_left; /* of an entry's time, once compiling is charged to it */
} program_run;

/* The merger of the shards may be asked for the lines. */
static inline bool needs_lines(const options *options)
{
    return options->coverage || options->shard.count;
}

#endif
