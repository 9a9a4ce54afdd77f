/* Follows the branches that led to an alarm once more, without joins. */
#ifndef SEARCH_REPLAY_H
#define SEARCH_REPLAY_H

#include "search/abstract.h"

typedef struct replay_outcome {
    bool reaches_fault;
    uint32_t most_nodes; /* the most blocks from one place of allocation at a loop head */
} replay_outcome;

/* Without a precision the replay is exact, and confirms what it reaches. With one it folds at each
 * loop head, which tells whether folding alone explains the alarm. */
replay_outcome replay_alarm(analysis *a, const alarm_record *alarm, const precision *p);

#endif
