/* Random terms over two small symbols, each with its value on every input, worked out without the
 * code under test. */
#ifndef TESTS_FORMULAS_H
#define TESTS_FORMULAS_H

#include "logic/model.h"

enum { INPUT_BITS = 4, INPUT_COUNT = 1 << 2 * INPUT_BITS };

typedef struct formula {
    term term;
    unsigned width;
    uint16_t values[INPUT_COUNT];
} formula;

term input_symbol(terms *table, unsigned index);
/* Of 1 to 12 bits. A linear one has only sums, constant factors and changes of width. */
formula random_formula(terms *table, uint64_t *seed, unsigned width, unsigned depth,
                       bool is_linear);
formula random_comparison(terms *table, uint64_t *seed, unsigned depth, bool is_linear);
/* The caller frees the model. */
model input_model(terms *table, unsigned input);

#endif
