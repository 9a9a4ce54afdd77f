/* A question with products of unknowns, restated over the integers. */
#ifndef LOGIC_SOLVER_INTEGERS_H
#define LOGIC_SOLVER_INTEGERS_H

#include "base/text.h"
#include "logic/facts.h"

typedef enum restatement {
    NOT_RESTATED,
    RESTATED_LOOSELY, /* operations on bits were left out */
    RESTATED_CLOSELY,
} restatement;

/* Writes an SMT-LIB script in linear arithmetic that has a solution if the conditions and the
 * facts, which may be NULL, have one. A large question is not restated. */
restatement restate_over_integers(const terms *table, const term_list *conditions, const facts *f,
                                  bool also_without_products, text *script);

#endif
