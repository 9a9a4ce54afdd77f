/* The last resort for a question about numbers: the SMT solver Z3. It is asked what the facts
 * cannot see into, such as `x * x == 49`, and for the inputs that confirm a finding. Starting it
 * costs more than most proofs, so it is loaded on first need. */
#ifndef LOGIC_SOLVER_H
#define LOGIC_SOLVER_H

#include "base/limits.h"
#include "logic/inputs.h"

/* Set `terms` and `limits`, and zero the rest. */
typedef struct solver {
    terms *terms;
    limits limits;
    bool prefers_integers; /* most questions are about unbounded sizes */
    uint64_t queries;
    uint64_t effort; /* in Z3's own units, which do not depend on the clock */
    struct z3_session *z3;
    bool is_missing;
    map answers;
    input_cache inputs;
} solver;

/* Whether the question can be true, given those of the conditions that are connected to it, and
 * the facts unless they are NULL. Only ANSWER_NO is a proof. */
answer solver_allows(solver *s, term question, const term_list *conditions, const facts *f);

/* Looks for small values that make all conditions true, first near the hint unless that is NULL.
 * ANSWER_YES comes with a model that was checked by evaluation, and ANSWER_NO is a proof. */
answer solver_witness(solver *s, const term_list *conditions, model *hint, model *m);

void solver_free(solver *s);

#endif
