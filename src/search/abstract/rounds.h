/* Tells the rounds of a short loop apart by its counters. A driver's loops mostly walk a table or a
 * few channels, and may fail in each round:
 *
 *     for (entry = table; entry->name; entry++)
 *         if (!write(entry))
 *             found[count++] = entry;
 *
 * No range says that the walk stops at the table's last entry, or that `count` stays below its
 * length. Both are plain if only the states of one round are joined, which costs one pass through
 * the body for each round. Which states are joined never bears on soundness. */
#ifndef SEARCH_ABSTRACT_ROUNDS_H
#define SEARCH_ABSTRACT_ROUNDS_H

#include "smg/state.h"

typedef struct round_key {
    uint64_t counters; /* a hash of those of all loops that are under way; 0 if there is none */
    bool has_own;      /* the innermost loop has one */
} round_key;

/* For a state at a loop's head. */
round_key round_of(const state *s);

#endif
