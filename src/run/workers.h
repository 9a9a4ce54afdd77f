/* Runs tasks in forked processes, so that a crash, a hang or a runaway allocation costs one task.
 */
#ifndef RUN_WORKERS_H
#define RUN_WORKERS_H

#include "base/cores.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum worker_outcome {
    WORKER_DONE,
    WORKER_OUT_OF_TIME,
    WORKER_OUT_OF_MEMORY,
    WORKER_CRASHED,
    /* These two also end the tasks that have not started. */
    WORKER_TOO_LATE,
    WORKER_INTERRUPTED,
} worker_outcome;

typedef struct worker_message {
    int tag;           /* above 0 */
    const char *bytes; /* terminated */
    uint32_t size;
} worker_message;

typedef struct worker_pool {
    uint32_t task_count, parallel;
    double seconds;        /* after which a worker is killed; 0 for never */
    uint64_t memory_bytes; /* resident size at which it is killed; 0 for none */
    double last_start;     /* on the clock: no task starts later; 0 for no limit */
    double deadline;       /* likewise: all workers are killed then */
    spare_cores *cores;    /* gets the places that no task is left for; may be NULL */
    bool is_nested;        /* it runs inside a worker, whose pool cleans up after both */
    void *context;
    /* Runs in the worker. */
    void (*run)(void *context, uint32_t task, int channel);
    /* These two run in the caller. `cause` describes a crash. */
    void (*receive)(void *context, uint32_t task, worker_message message);
    void (*end)(void *context, uint32_t task, worker_outcome outcome, const char *cause);
    void (*tick)(void *context); /* so does this, many times a second; may be NULL */
} worker_pool;

/* Returns when all tasks have ended, with every process that they started. On SIGINT, SIGTERM,
 * SIGHUP or SIGQUIT it ends them all at once, and holds the signal back. */
void run_workers(const worker_pool *pool);
/* Whether such a signal is held back. */
bool is_asked_to_stop(void);
/* Returns that signal or 0, and lets further ones through. */
int take_stopping_signal(void);
void worker_send(int channel, int tag, const char *string);
/* From here on the pool's time and memory limits do not hold for this worker. */
void worker_lift_limits(int channel);

#endif
