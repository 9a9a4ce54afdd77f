/* The process that loads one program and has its entries verified, each in a process of its own. */
#ifndef RUN_PROGRAM_WORKER_H
#define RUN_PROGRAM_WORKER_H

#include "run/program.h"
#include "run/turns.h"
#include "run/workers.h"

/* What it sends. */
enum {
    TAG_BAD_INPUT = 1, /* the cause */
    TAG_LOAD_TIMEOUT,
    TAG_LOADED,       /* the count of its entries in this shard, in decimal */
    TAG_REPORT,       /* what the run's report says of the program itself, in JSON */
    TAG_DUMP,         /* text for standard output */
    TAG_BAD_CONTRACT, /* a mistake in memprove.yml, which ends the whole run */
    TAG_CONTRACT,     /* a block of YAML, for --contracts */
    TAG_ENTRY,        /* plus ANSWER_STATES times an entry's index, plus a state: a report on it */
};

/* Verifies `jobs` entries at a time. */
void run_program_worker(const program_plan *plan, const options *options, const turn *turn,
                        uint32_t jobs, int channel);
bool is_in_shard(const options *options, uint32_t entry_index);
/* The time that loading this many files may take. --timeout is granted to each of them, or no large
 * program would get past its compiling. */
double load_seconds(const options *options, uint32_t unit_count);
/* A pool that kills a worker which overruns these seconds, or the memory limit, by a margin. The
 * outer pool also keeps to --total-time. */
worker_pool pool_with_limits(const options *options, double seconds, bool is_nested);
/* Why a worker gave no result. `activity` is a word such as "compiling". */
const char *explain_outcome(worker_outcome outcome, const char *cause, const char *activity,
                            arena *arena);

#endif
