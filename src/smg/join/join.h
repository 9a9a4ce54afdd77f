/* The join of two states at one place: a state that stands for all that either does, and perhaps
 * more.
 *
 *     p -> NULL, i = 0    joined with    p -> node, i = 1    is    p -> [0+ nodes], i in [0, 1]
 *
 * Entailment, the question whether the old state already covers the new one, is the same walk
 * with a result that says no less than the old state. A join may fail, and the search then keeps
 * both states. The policy says how much a join may give up before it should rather fail. */
#ifndef SMG_JOIN_H
#define SMG_JOIN_H

#include "smg/state.h"

typedef enum join_reach {
    JOIN_COVER,    /* only find out whether the old state covers the new one */
    JOIN_ALIKE,    /* one graph must cover the other; their numbers may differ */
    JOIN_SEGMENTS, /* a list may be shorter, or absent, on either side */
    JOIN_OPTIONAL, /* so may any block */
    JOIN_FORGET,   /* and pointers or array contents that do not match are forgotten */
} join_reach;

typedef struct join_policy {
    join_reach reach;
    bool keeps_constants; /* a constant joins nothing but itself */
    bool keeps_zeros;     /* a register that is 0, or a tag in a byte, joins only its like */
    bool keeps_flags;     /* two constants in a flag or a result do not join, nor -1 and a count */
    bool mixes_outer_flags; /* but they do in the callers of the running function */
    bool keeps_terminators; /* unknown bytes do not cover a string */
    bool keeps_sentinels;   /* a text keeps its last known byte, which counts as a terminator */
    /* An array about which nothing is known covers any numbers, and an index that stays below a
     * size is not widened to the constants that the function compares bytes with. */
    bool follows_cursors;
    /* Pointers to different entries of a global table do not join, and an array of fixed size does
     * not fold while it is only written at known places. */
    bool keeps_entries;
    bool keeps_margins; /* as for generalise */
    bool relates;       /* look for inequalities between numbers */
    bool tracks_lengths;
    bool tracks_steps; /* data that changes by a fixed step from node to node */
    uint32_t widening; /* as for generalise */
    const int64_t *thresholds;
    uint32_t threshold_count;
    /* If not NULL, the states may hold references, and no pointer is forgotten. */
    struct reference_table *references;
    map *matches; /* if not NULL: as for generalise */
} join_policy;

typedef enum join_outcome { JOIN_FAILED, JOIN_COVERED, JOIN_MADE } join_outcome;

/* Both states are at one place and hold no garbage. For JOIN_COVERED, `old` must be a result of a
 * join. A state that is made has the frames and the events of `new`. */
join_outcome state_join(const state *old, const state *new, const join_policy *policy,
                        state **result);
/* The state as a result of a join, or NULL if it holds a pointer in a form that a join loses. */
state *state_canonical(const state *s, const join_policy *policy);
/* Adds what the graph implies about its numbers: spans are in order, and lengths fit in memory. */
void state_assume_structure(state *s);

#endif
