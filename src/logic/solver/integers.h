/* A question with products of unknowns, restated over the integers. */
#ifndef LOGIC_SOLVER_INTEGERS_H
#define LOGIC_SOLVER_INTEGERS_H

#include "base/text.h"
#include "logic/facts.h"

/* Writes an SMT-LIB script in linear arithmetic that has a solution if the conditions and the
 * facts, which may be NULL, have one. False, with nothing written, if the conditions hold no
 * product of unknowns, or too many. */
bool restate_over_integers(const terms *table, const term_list *conditions, const facts *f,
                           text *script);

#endif
