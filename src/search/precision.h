/* How much an abstract search keeps apart, and the abstraction of one state that follows. */
#ifndef SEARCH_PRECISION_H
#define SEARCH_PRECISION_H

#include "search/analysis.h"
#include "smg/fold/fold.h"

typedef struct precision {
    fold_policy fold;
    unsigned level;            /* on the ladder of refine.c */
    unsigned fold_refinements; /* since it got there */
    /* How many states a place may hold before shapes that differ are joined, before constants
     * are, and before a place that heads no loop joins at all. */
    uint32_t shape_patience, constant_patience, merge_patience;
    uint32_t unrolling; /* rounds of a loop that pass without abstraction while nothing forks */
    unsigned few_cells; /* as in the world */
    bool keeps_dead_pointers;
    bool summarises; /* also functions that are not recursive */
    bool uses_trees;
} precision;

/* Clears dead variables and collects garbage, which may fork. */
void tidy_state(analysis *a, const precision *p, state *s);
/* Tidies, and then folds. */
void abstract_state(analysis *a, const precision *p, state *s, bool is_crowded);

#endif
