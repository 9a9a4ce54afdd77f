/* What the terms and objects of a state are to someone who is told about one execution. */
#ifndef EXPLAIN_VALUES_H
#define EXPLAIN_VALUES_H

#include "smg/state.h"

/* The term's value under the witness, with its sign. */
int64_t signed_in(const state *s, model *witness, term t);
/* The same, but the witness may be NULL. False if the term is absent, or then is no constant. */
bool find_number(const state *s, model *witness, term t, int64_t *value);
/* The bits as a float, or (with a width of 64) as a double. */
double real_from_bits(uint64_t bits, unsigned width);

/* NULL if the state has no such object, as an earlier state may not. */
const object *object_in(const state *s, object_id id);
/* NULL unless the object is a global variable. */
const ir_global *global_of(const state *s, object_id id);

#endif
