/* Weighs the results for the candidates of a link that the build does not tell. A proof of each is
 * a proof of the real one. A finding is real only if each has it: the others may never be built. */
#ifndef RUN_CANDIDATES_H
#define RUN_CANDIDATES_H

#include "project/plan.h"

/* What a worker reported for one entry of a plan. */
typedef struct planned_part {
    const program_plan *plan;
    report part;
} planned_part;

typedef VEC(planned_part) part_list;

static inline bool is_uncertain(const program_plan *plan)
{
    return plan->candidate_count || plan->doubt;
}

/* Takes back each verdict and confirmation that rests on a guess about the link. */
void weigh_candidates(part_list *parts, arena *arena);

#endif
