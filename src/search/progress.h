/* How far the exact searches have got into the program's own code, counted in the ways out of its
 * branches. It tells the scheduler whether looking on is likely to pay. A small program whose
 * branches have all gone both ways is soon given up, and a parser with hundreds of branches that
 * have gone only one way is not. */
#ifndef SEARCH_PROGRESS_H
#define SEARCH_PROGRESS_H

#include "ir/ir.h"

typedef struct progress {
    uint8_t *ways;    /* by the id of a branch: a bit for each way that it has gone */
    uint32_t reached; /* branches */
    uint32_t one_sided;
} progress;

void progress_init(progress *p, const ir_program *program);
void progress_free(progress *p);
/* The branch has led to `next`. True if that is new. */
bool progress_note(progress *p, const ir_instruction *branch, const ir_instruction *next);
/* The same for the branch with this id, which has gone these ways in another analysis. */
void progress_add(progress *p, uint32_t id, uint8_t ways);
/* The count of ways taken, which only grows. */
uint32_t progress_made(const progress *p);
/* For how much work the count may stand still before the search is given up. A thorough one
 * also waits where all code is reached, for errors that need a long input or many calls. */
uint64_t progress_patience(const progress *p, uint64_t allowed_work, bool is_thorough);

#endif
