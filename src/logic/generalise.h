/* The numbers of a join. Two states meet at a loop's head, and one state must stand for both.
 * Each place that holds a number on both sides is a dimension, and generalise finds a term for
 * each, and facts:
 *
 *     dimension   side 0     side 1     result
 *     i           0          1          x          with x in [0, 1]
 *     offset      8          12         4 * x + 8
 *
 * Each file in logic/invariants/ finds one kind of invariant. A new kind gets a file there, and
 * a line in generalise.c.
 *
 * A dimension's scope is 0, or the abstract object for each of whose nodes the place exists. A
 * symbol made in a scope is owned by it. Ordinary facts relate only symbols of one scope, so a list
 * without nodes says nothing about the rest; see logic/facts/nodes.c for the others. */
#ifndef LOGIC_GENERALISE_H
#define LOGIC_GENERALISE_H

#include "logic/facts.h"

typedef struct dimension {
    term sides[2]; /* 0 on a side where the scope has no node */
    object_id scope;
    uint32_t
        rank; /* dimensions are visited by rank; an outer scope has lower ranks than an inner one */
    term result;
} dimension;

typedef VEC(dimension) dimension_list;

/* Two dimensions by their indices, such as a pointer's offset and the size of its object. */
typedef struct gap {
    uint32_t from, to;
} gap;

typedef VEC(gap) gap_list;

typedef struct generalisation {
    const facts *sides[2];
    dimension_list *dimensions;
    const object_id *outer_scopes; /* indexed by scope */
    /* Both sides lie in one state, and so will the result: its symbols stay as they are. */
    bool is_within_state;
    const term_list *sizes; /* then those of its arrays, which its nodes may index; or NULL */
    bool relates;           /* look for inequalities between symbols */
    gap_list gaps;          /* then these get bounds, however many symbols there are */
    bool finds_products;    /* and for symbols that are products of two others */
    /* If not 0, how often side 0 has been widened, plus one. Bounds that side 1 exceeds then jump
     * to the next of the thresholds, and in the end to the limits of their type. */
    uint32_t widening;
    uint32_t old_symbol_count; /* of side 0, if it is widened */
    const int64_t *thresholds;
    uint32_t threshold_count;
    /* A number that stays below another stops only at the first thresholds, which are sizes. */
    bool follows_cursors;
    uint32_t size_count;
    bool keeps_margins; /* a small gap between two numbers shrinks no further than it must */
    /* If not NULL, this is replaced by a map from the symbols of the result, or of a side 0 that
     * covers, to the terms of side 1 that they stand for. */
    map *matches;
} generalisation;

/* Sets each dimension's result and adds what holds of them to `result`. Returns the number of
 * symbols made, whose indices start at 0. */
uint32_t generalise(const generalisation *request, facts **result);

/* Whether side 0, as a result of generalise, already covers side 1. */
bool generalisation_covers(const generalisation *request);

/* The dimensions' indices in the order of their ranks. The caller frees them. */
static inline uint32_t *dimensions_by_rank(const dimension_list *dimensions)
{
    uint32_t *order = allocate_zeroed(dimensions->count, sizeof *order);
    uint32_t done = 0;
    for (uint32_t rank = 0; done < dimensions->count; rank++)
        for (uint32_t i = 0; i < dimensions->count; i++)
            if (dimensions->items[i].rank == rank)
                order[done++] = i;
    return order;
}

#endif
