/* The abstract search's waiting work, in the order of the program: callees before callers, a loop's
 * body before its next round, and a whole loop before what follows it. */
#ifndef SEARCH_AGENDA_H
#define SEARCH_AGENDA_H

#include "search/table.h"

typedef enum item_kind {
    ITEM_RUN,
    ITEM_ARRIVE, /* at a loop head, a call that has a summary, or a summary's exit */
    ITEM_MERGE,  /* at a block where paths meet */
    ITEM_ENTER,  /* at an outermost loop or summary, once all that precedes it is done */
    ITEM_ROUND,  /* an entry of a loop head's table runs */
    ITEM_EXIT,   /* an entry of a summary's exits goes to the callers */
} item_kind;

typedef struct item {
    item_kind kind;
    struct summary *summary;
    uint32_t summary_id;
    state *state; /* for the last two kinds, it has only frames */
    table *table;
    uint32_t entry;
    uint64_t sequence;
} item;

typedef struct agenda {
    VEC(item) heap;
    uint64_t sequence;
} agenda;

/* Negative if the first comes before the second, and 0 if they stand at one place. */
int item_order(const item *a, const item *b);
void agenda_push(agenda *g, item it);
item agenda_pop(agenda *g);
void agenda_free(agenda *g);

#endif
