/* A model, in the solver's sense of the word: a value for each symbol and each byte of arbitrary
 * memory. What is not listed is 0. Under x = 7, the term `x * x == 49` evaluates to 1. A model
 * under which all conditions of a path hold is a witness, and gives the inputs of a finding. */
#ifndef LOGIC_MODEL_H
#define LOGIC_MODEL_H

#include "logic/facts.h"

typedef struct model_byte {
    term memory;
    uint64_t offset;
    uint8_t value;
} model_byte;

typedef struct model {
    map values;   /* of symbols */
    map computed; /* of the other terms that were evaluated */
    VEC(model_byte) bytes;
    map byte_positions;
} model;

/* Where a witness places each object: far apart, and aligned for anything. */
uint64_t model_base(object_id object, unsigned width);
void model_set_byte(model *m, term memory, uint64_t offset, uint8_t value);
/* Gives a symbol or a byte another value. */
void model_change(const terms *table, model *m, term input, uint64_t value);
/* The symbols and bytes that the conditions read. The caller frees the list. */
term_list model_inputs(const terms *table, const term_list *conditions);
/* A model with the values of these inputs alone. */
model model_restricted(const terms *table, model *m, const term_list *inputs);
uint64_t model_evaluate(const terms *table, model *m, term t);
bool model_satisfies(const terms *table, model *m, const term_list *conditions);
/* Tries small values within the conditions' ranges and relations, with no solver. ANSWER_YES
 * comes with a model that was checked on every condition, and ANSWER_MAYBE with the attempt. */
answer model_guess(terms *table, const term_list *conditions, model *m);
void model_free(model *m);

#endif
