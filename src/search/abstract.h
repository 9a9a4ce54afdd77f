/* The abstract search: it folds and joins at loop heads until nothing new arrives. If it gets there
 * without an alarm, that is a proof. */
#ifndef SEARCH_ABSTRACT_H
#define SEARCH_ABSTRACT_H

#include "search/agenda.h"
#include "smg/footprint.h"

typedef struct caller {
    suspended_call call;
    struct summary *summary;
} caller;

/* One function run from one entry state, for any number of callers. */
typedef struct summary {
    uint32_t id;
    const ir_function *function;
    state *entry; /* NULL for the harness */
    uint32_t widenings;
    event *way_in; /* the branches that led to its first call */
    table exits;
    VEC(caller) callers;
    map loop_heads; /* by call path */
} summary;

/* A fault that may be real, or a path that could not go on. */
typedef struct alarm {
    uint64_t key;    /* 0 for the latter */
    finding finding; /* if there is a key */
    const char *reason;
    event *branches;
    const ir_instruction *sites[SITE_LIMIT]; /* where its lists were allocated */
    uint32_t site_count;
} alarm_record;

typedef VEC(item) cut;

typedef struct abstract_search {
    analysis *analysis;
    precision precision;
    tree_shapes *shapes;
    agenda agenda;
    VEC(summary *) summaries;
    VEC(table *) tables;
    summary *current;
    VEC(cut) cuts;
    uint64_t work_at_cut;
    const ir_instruction *last_entered;
    VEC(alarm_record) alarms;
    map alarm_keys;
    bool has_new_shapes; /* trees were seen that it does not fold, so it should start again */
    /* How many states the latest joins at a meeting of paths left, by fingerprint and by shape. */
    uint32_t fruitless_merge, fruitless_shape_merge;
    uint64_t work;
} abstract_search;

void abstract_init(abstract_search *x, analysis *a, const precision *p, tree_shapes *shapes);
/* Runs for about this much work, or until there is a new alarm or shape. False once it is done. */
bool abstract_run(abstract_search *x, uint64_t work);
void abstract_free(abstract_search *x);

/* For summaries.c and merging.c */

/* Runs until the state ends, or has to wait for others. */
void abstract_run_state(abstract_search *x, state *s);
/* The same for a clone of a state that a table holds. */
void abstract_run_stored(abstract_search *x, const state *stored);

void abstract_push(abstract_search *x, item_kind kind, summary *owner, state *s);
/* Queues what forked, as items of this kind. */
void abstract_take_forks(abstract_search *x, item_kind kind);
/* Raises an alarm if the path was abandoned, and frees the state. */
void abstract_end_path(abstract_search *x, state *s);
/* Folds the state, adds it to the table and queues what changed. Takes over the state. */
void abstract_store(abstract_search *x, table *t, state *s, item_kind kind);
void abstract_watch_trees(abstract_search *x, const state *s);

/* cuts.c */

/* Whether the state, which is about to enter a loop or a summary, is within none. */
bool is_cut_point(const abstract_search *x, const state *s);
void cuts_take(abstract_search *x);
/* Makes a new search start from the last cut before any of these sites' lists were folded. */
bool cuts_resume(abstract_search *x, const abstract_search *earlier,
                 const ir_instruction *const *sites, uint32_t site_count);
void cuts_free(abstract_search *x);

/* merging.c */

/* Runs the item and all others that wait at its block, joined if they are many. */
void merge_waiting(abstract_search *x, item first);

/* summaries.c */

summary *summary_new(abstract_search *x, const ir_function *function);
bool summary_applies(const precision *p, const ir_function *function);
/* Takes over a state that has just entered the function. */
void summary_call(abstract_search *x, state *s);
void summary_return(abstract_search *x, const summary *callee, const state *exit);
void summary_free(summary *m);

#endif
