/* The abstract search, which is abstract interpretation over memory graphs. It runs the same
 * instructions as the exact search, but at each loop's head it folds the state and adds it to a
 * table. A loop that builds a list brings
 *
 *     p = NULL,        then  p -> node,        then  p -> [2+ nodes],        then the same again.
 *
 * A state that the table already covers goes no further, so the search ends: it has reached its
 * fixed point, and the tables are the loops' invariants. If it met no fault on the way, that is
 * a proof. A fault that it does meet is only an alarm, since an abstract state may stand for
 * more than can happen. */
#ifndef SEARCH_ABSTRACT_ABSTRACT_H
#define SEARCH_ABSTRACT_ABSTRACT_H

#include "search/abstract/worklist.h"
#include "smg/footprint.h"

typedef struct caller {
    suspended_call call;
    struct summary *summary;
} caller;

/* One function run from one entry state, for any number of callers. */
typedef struct summary {
    uint32_t id;
    const ir_function *function;
    state *entry;      /* NULL for the harness */
    term_list symbols; /* of the entry, which its states hold as ghosts */
    uint32_t widenings;
    event *way_in; /* the branches that led to its first call */
    table exits;
    VEC(caller) callers;
    map loop_heads; /* by call path */
} summary;

/* A fault that may be real, or a path that could not go on. */
typedef struct alarm {
    uint64_t key;      /* 0 for the latter */
    finding_kind kind; /* if there is a key */
    uint32_t number;   /* likewise: the listener's */
    const cause *reason;
    bool comes_from_cell; /* its address was read from an array of numbers or pointers */
    bool passes_text;     /* it reads the byte after an array that has no terminator */
    bool ends_copies;     /* the search took separate blocks for one, and may no longer */
    event *branches;
    const ir_instruction *sites[SITE_LIMIT]; /* where its lists were allocated */
    uint32_t site_count;
} alarm_record;

typedef VEC(item) checkpoint;

typedef struct abstract_search {
    analysis *analysis;
    precision precision;
    tree_shapes *shapes;
    worklist worklist;
    VEC(summary *) summaries;
    VEC(table *) tables;
    map loop_tables; /* how many there are, by function */
    summary *current;
    VEC(checkpoint) checkpoints;
    uint64_t work_at_checkpoint;
    const ir_instruction *last_entered;
    VEC(alarm_record) alarms;
    map alarm_keys;
    bool has_lost_pointers; /* as in the world, between its turns */
    bool may_copy;          /* when it began; see memprove_may_copy */
    bool has_new_shapes;    /* trees were seen that it does not fold, so it should start again */
    /* How many states the latest joins at a meeting of paths left, by fingerprint and by shape. */
    uint32_t fruitless_merge, fruitless_shape_merge;
    uint64_t work;
} abstract_search;

void abstract_init(abstract_search *search, analysis *analysis, const precision *precision,
                   tree_shapes *shapes);
/* Runs for about this much work, or until there is a new alarm or shape. False once it is done. */
bool abstract_run(abstract_search *search, uint64_t work);
void abstract_free(abstract_search *search);

/* Each of the following files uses only those before it. */

/* paths.c */

void abstract_push(abstract_search *search, item_kind kind, summary *owner, state *s);
/* Queues what forked, as items of this kind. */
void abstract_take_forks(abstract_search *search, item_kind kind);
/* The executor's callback for a fault. The context is the search. */
void abstract_report(void *context, state *s, const fault *f);
/* Raises an alarm if the path was abandoned, and frees the state. */
void abstract_end_path(abstract_search *search, state *s);
/* The same, after a last look for leaks. */
void abstract_end_with_leaks(abstract_search *search, state *s);

/* loops.c */

/* These fold the state, add it to the table of its place and queue what changed. They take over the
 * state. */
void store_at_loop_head(abstract_search *search, state *s, bool is_entry);
void store_exit(abstract_search *search, state *s);
/* Whether the state may go round once more without being stored. */
bool passes_loop_head(abstract_search *search, const state *s, bool is_entry);
void abstract_watch_trees(abstract_search *search, const state *s);

/* checkpoints.c */

/* Whether the state, which is about to enter a loop or a summary, is within none. */
bool allows_checkpoint(const abstract_search *search, const state *s);
void checkpoints_take(abstract_search *search);
/* Starts a new search at the last checkpoint before any of these sites' lists were folded. */
bool checkpoints_resume(abstract_search *search, const abstract_search *earlier,
                        const ir_instruction *const *sites, uint32_t site_count);
void checkpoints_free(abstract_search *search);

/* summaries.c */

summary *summary_new(abstract_search *search, const ir_function *function);
bool summary_applies(const abstract_search *search, const ir_function *function);
/* Takes over a state that has just entered the function. */
void summary_call(abstract_search *search, state *s);
void summary_return(abstract_search *search, const summary *callee, const state *exit);
void summary_free(summary *callee);

/* run.c */

/* Runs until the state ends, or has to wait for others. */
void abstract_run_state(abstract_search *search, state *s);
/* The same for a clone of a state that a table holds. */
void abstract_run_stored(abstract_search *search, const state *stored);

/* meetings.c */

/* Runs the item and all others that wait at its block, joined if they are many. */
void merge_waiting(abstract_search *search, item first);

#endif
