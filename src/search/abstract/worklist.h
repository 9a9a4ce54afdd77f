/* The abstract search's waiting work, in the order of the program: callees before callers, a
 * loop's body before its next round, and a whole loop before what follows it. In that order, all
 * states that will reach a place are there before any moves on, so they can be joined and the
 * code after them runs once. */
#ifndef SEARCH_ABSTRACT_WORKLIST_H
#define SEARCH_ABSTRACT_WORKLIST_H

#include "search/abstract/table.h"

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

typedef struct worklist {
    VEC(item) heap;
    uint64_t sequence;
} worklist;

/* Negative if the first comes before the second, and 0 if they stand at one place. */
int item_order(const item *a, const item *b);
void worklist_push(worklist *list, item it);
item worklist_pop(worklist *list);
void worklist_free(worklist *list);

#endif
