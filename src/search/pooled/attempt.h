/* One try of the pooled search, with one pool. The states at loop heads are kept by shape, and run
 * phase by phase. When a form grows, states that have already run may open a reference in a new
 * way, so all of that phase and the later ones run again. The proof is complete when nothing waits.
 */
#ifndef SEARCH_POOLED_ATTEMPT_H
#define SEARCH_POOLED_ATTEMPT_H

#include "search/abstract/table.h"
#include "smg/pool/pool.h"

typedef struct stored_state {
    table *table;
    uint32_t entry;
} stored_state;

typedef struct phase {
    const call_path *head;
    VEC(table *) tables;
    VEC(stored_state) waiting;
    uint32_t next; /* of those */
    bool must_repeat;
} phase;

typedef struct pooled_attempt {
    analysis *analysis;
    const precision *precision;
    pool pool;
    VEC(phase *) phases;
    map tables; /* by place and shape */
    VEC(state *) running, arriving;
    uint64_t work_for_state; /* since a stored state last began to run */
    /* Where those come from. The state is kept only for the tallies. */
    const phase *current;
    state *resumed;
    const cause *failure; /* NULL until there is one */
    bool has_left_array;  /* an alarm was about bounds */
} pooled_attempt;

/* The executor's callback for a fault. The context is the attempt. */
void pooled_attempt_report(void *context, state *s, const fault *f);
/* Runs one state to its next loop head, or the like. False if there is nothing left to do. */
bool pooled_attempt_step(pooled_attempt *a);
/* Leaves it zeroed. */
void pooled_attempt_free(pooled_attempt *a);

#endif
