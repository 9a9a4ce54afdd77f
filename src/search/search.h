/* The way into the searches. Two kinds run on a harness, in turns. The exact search follows
 * single paths and loses nothing, so a fault that it reaches is real. The abstract search folds
 * and joins states until they cover every execution, so if it meets no fault, there is none.
 *
 *     parts.c       the whole program, and its independent parts
 *     scheduler.c   whose turn it is, and when to stop
 *     helper.c      a further process, for the parts, fuzz_lane.c and forerunners.c
 *     exact/        the exact search
 *     fuzz/         single inputs, mutated and steered by coverage
 *     abstract/     the abstract search, at one precision
 *     refine/       a better precision after a false alarm
 *
 * The searches word no finding and no reason, and draw nothing. They hand states and faults to a
 * listener, at the moment when they have them. */
#ifndef SEARCH_SEARCH_H
#define SEARCH_SEARCH_H

#include "exec/executor.h"
#include "search/options.h"
#include "search/outcome.h"
#include "search/request.h"

/* One run of the searches, on the whole program or on a part; see search/analysis.h. */
typedef struct analysis analysis;

typedef struct execution_cost {
    finding_rank rank;
    uint32_t failures; /* of allocations */
    uint64_t length;   /* its events and its bytes of input */
} execution_cost;

/* A fault that has an execution, and how good the best one is. */
typedef struct confirmed_fault {
    uint32_t number; /* from 0, in the order in which an analysis confirms them */
    execution_cost cost;
    uint64_t chances; /* paths since then that might have been better */
} confirmed_fault;

/* A state is the listener's only during the call. A clone of it may live until `ended` returns. */
typedef struct search_listener {
    void *context;
    /* An execution has a fault that is unlike those so far, or is better than the one that the
     * fault had. `path` is the state at the fault, and the witness picks the execution. The
     * listener may take the witness, and leave it zeroed. */
    void (*confirmed)(void *context, analysis *analysis, const state *path, const fault *fault,
                      model *witness, const confirmed_fault *which);
    /* An abstract state may have a fault. Returns a number other than 0 to name this alarm. */
    uint32_t (*alarmed)(void *context, const state *abstract, const fault *fault);
    /* An alarm is about to be replayed. */
    void (*replays)(void *context, analysis *analysis, const cause *alarm);
    /* A proof is complete, and these states are its invariants. Only if the options draw them. */
    void (*proved)(void *context, analysis *analysis, const state *const *states, uint32_t count);
    /* The program calls memprove_plot. Only if the options draw plots. */
    void (*plotted)(void *context, state *state, const char *name);
    /* The analysis is over, and its world is about to be freed. */
    void (*ended)(void *context, analysis *analysis);
} search_listener;

/* The caller takes over the outcome's arena and lists. */
search_outcome search_harness(const verify_request *request, const search_options *options,
                              const search_listener *listener);

#endif
