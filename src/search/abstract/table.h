/* The states that one place has seen. A new state is dropped if an entry covers it, else joined
 * with an entry, else added. The fuller the table, the more a join may give up: first only
 * numbers, then whether a list is empty, then whether a block exists, and at last pointers that
 * do not match. */
#ifndef SEARCH_ABSTRACT_TABLE_H
#define SEARCH_ABSTRACT_TABLE_H

#include "search/abstract/precision.h"

typedef struct table_entry {
    state *state;         /* NULL once another entry covers it */
    uint64_t fingerprint; /* if the search keeps flags apart */
    uint32_t widenings, runs;
    uint32_t visits; /* how often it was joined with a state that entered its loop */
    bool is_pending; /* it has changed since it last ran */
} table_entry;

typedef struct table {
    VEC(table_entry) entries;
    uint32_t live_count;
    bool widens; /* states come back to it, so its numbers must settle */
    /* For a loop head: the path that last passed without abstraction, and how often it has. */
    uint64_t lineage;
    uint32_t unrolled;
    uint32_t rounds; /* how many tables its rounds have of their own; see rounds.h */
    uint32_t delay;  /* an entry is not widened before it has run so often */
    bool is_round;   /* it is one of those, and folds nothing */
} table;

enum { TABLE_COVERED = -1, TABLE_FAILED = -2 };

/* Returns the index of the entry that changed to cover the state, which stays the caller's. On
 * failure, the state's `abandoned` says why. */
int64_t table_add(table *states, analysis *analysis, const precision *precision, state *s,
                  bool enters_loop);
/* Whether folding should give up pointers that do not match. */
bool table_is_crowded(const table *states, const precision *precision);
/* Whether keeping the lists' shapes apart would multiply the states. */
bool holds_many_lists(const precision *precision, const state *s);
void table_free(table *states);

#endif
