/* Follows the branches that led to an alarm once more, from the start and without joins. That is
 * the quickest way to confirm a real fault, however deep it lies, and it is the experiment by
 * which refinement tries a precision. */
#ifndef SEARCH_REFINE_REPLAY_H
#define SEARCH_REFINE_REPLAY_H

#include "search/abstract/abstract.h"

typedef struct replay_outcome {
    bool reaches_fault;
    uint32_t most_nodes; /* the most blocks from one place of allocation at a loop head */
} replay_outcome;

/* Without a precision the replay is exact, and confirms what it reaches. With one it folds at each
 * loop head, which tells whether folding alone explains the alarm. */
replay_outcome replay_alarm(analysis *analysis, const alarm_record *alarm,
                            const precision *precision);

#endif
