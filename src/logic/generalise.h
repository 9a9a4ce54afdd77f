/* The numbers of a join: finds terms and facts that cover the values of two sides at once.
 *
 * A slot is one place that holds a number on each side. Its scope is 0, or the abstract object
 * for each of whose nodes the place exists. A symbol made in a scope is owned by it, and facts
 * relate only symbols of one scope, so a scope without nodes says nothing about the rest. */
#ifndef LOGIC_GENERALISE_H
#define LOGIC_GENERALISE_H

#include "logic/facts.h"

typedef struct slot {
    term sides[2]; /* 0 on a side where the scope has no node */
    object_id scope;
    uint32_t rank; /* slots are visited by rank; an outer scope has lower ranks than an inner one */
    term result;
} slot;

typedef VEC(slot) slot_list;

typedef struct generalisation {
    const facts *sides[2];
    slot_list *slots;
    const object_id *outer_scopes; /* indexed by scope */
    /* Both sides lie in one state, and so will the result: its symbols stay as they are. */
    bool is_within_state;
    bool relates; /* look for inequalities between symbols */
    /* If not 0, how often side 0 has been widened, plus one. Bounds that side 1 exceeds then jump
     * to the next of the thresholds, and in the end to the limits of their type. */
    uint32_t widening;
    const int64_t *thresholds;
    uint32_t threshold_count;
} generalisation;

/* Sets each slot's result and adds what holds of them to `result`. Returns the number of symbols
 * made, whose indices start at 0. */
uint32_t generalise(const generalisation *request, facts **result);

/* Whether side 0, as a result of generalise, already covers side 1. */
bool generalisation_covers(const generalisation *request);

/* The slots' indices in the order of their ranks. The caller frees them. */
uint32_t *slots_by_rank(const slot_list *slots);

#endif
