/* The only code that sees Z3. A query is a list of conditions, and its budget is counted in Z3's
 * own units of effort, so that the answer does not depend on the machine's speed. */
#ifndef LOGIC_SOLVER_Z3_SESSION_H
#define LOGIC_SOLVER_Z3_SESSION_H

#include "logic/model.h"

typedef struct z3_session z3_session;

typedef struct z3_query {
    const term_list *conditions;
    const facts *facts; /* may be NULL */
    unsigned effort;
    model *model;         /* if set, it gets a solution, with objects where model_base puts them */
    unsigned symbol_bits; /* if not 0, each symbol must be a signed number of so many bits */
} z3_query;

/* NULL if the library cannot be loaded. */
z3_session *z3_open(terms *table);
answer z3_check(z3_session *z3, const z3_query *query, double seconds, uint64_t *effort_spent);
void z3_close(z3_session *z3);
/* The same for assertions in SMT-LIB's language. */
answer z3_check_script(z3_session *z3, const char *script, unsigned effort, double seconds,
                       uint64_t *effort_spent);

#endif
