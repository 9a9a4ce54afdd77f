/* All rounds of a loop that only reads, in one step. */
#ifndef SEARCH_EXACT_ROUNDS_H
#define SEARCH_EXACT_ROUNDS_H

#include "search/exact/exact.h"

typedef enum rounds_outcome {
    ROUNDS_SKIPPED,
    ROUNDS_DECIDED,  /* the next round is certain to run, so following it loses nothing */
    ROUNDS_UNSUITED, /* the loop writes to memory, or is too long */
} rounds_outcome;

/* The state stands at a loop's head. If its rounds can be skipped, it becomes that of any later
 * round, and is no longer exact: running one more round from it then covers all of them. Reports
 * no fault. */
rounds_outcome skip_rounds(analysis *analysis, state *s);

/* Where a state stands in relation to the loop with this head, in the frame of this depth. */
typedef enum loop_position { LOOP_INSIDE, LOOP_AT_HEAD, LOOP_LEFT } loop_position;
loop_position position_in_loop(const state *s, step_result last, const ir_instruction *head,
                               uint32_t depth);

#endif
