/* A precision says how much an abstract search keeps apart: which lists fold, which facts a join
 * looks for, and how many states a place may hold before they are joined. Every precision is
 * sound. A coarser one is faster and raises more false alarms; search/refine/ chooses. */
#ifndef SEARCH_ABSTRACT_PRECISION_H
#define SEARCH_ABSTRACT_PRECISION_H

#include "search/analysis.h"
#include "smg/fold/fold.h"

typedef struct precision {
    fold_policy fold;
    unsigned level;            /* from 0; see search/refine/levels.c */
    unsigned fold_refinements; /* since it got there */
    /* How many states a place may hold before shapes that differ are joined, before constants
     * are, and before a place that heads no loop joins at all. */
    uint32_t shape_patience, constant_patience, merge_patience;
    uint32_t unrolling; /* rounds of a loop that pass without abstraction while nothing forks */
    unsigned few_cells; /* as in the world */
    bool keeps_dead_pointers;
    bool summarises; /* also functions that are not recursive */
    bool uses_trees;
    bool counts_rounds; /* see search/abstract/rounds.h */
} precision;

/* See search/refine/levels.c. */
static inline bool follows_cursors(const precision *precision)
{
    return precision->fold.join.follows_cursors;
}

/* Clears dead variables and collects garbage, which may fork. */
void tidy_state(analysis *analysis, const precision *precision, state *s);
/* The same where no loop needs folding. What has been learnt about arrays may be given up too. */
void tidy_for_join(analysis *analysis, const precision *precision, state *s);
/* Tidies, and then folds. */
void abstract_state(analysis *analysis, const precision *precision, state *s, bool is_crowded);

#endif
