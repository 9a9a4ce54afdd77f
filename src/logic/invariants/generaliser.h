/* The work in progress of one call of generalise, and its steps. Equalities come first, since
 * they decide which new symbols there are. The later steps only add facts about those symbols.
 * Such a step may propose what it likes, as long as it keeps only what it has checked on both
 * sides. */
#ifndef LOGIC_INVARIANTS_GENERALISER_H
#define LOGIC_INVARIANTS_GENERALISER_H

#include "logic/generalise.h"

enum { BOTH_SIDES = 2 };

/* A new symbol, or a product of two. Its dimension is origin + stride * symbol. */
typedef struct variable {
    atom atom;
    object_id scope;
    bool is_present[2];
    bool is_counted; /* side 1 is a sum, even if the facts leave it one value */
    linear sides[2];
    linear plain[2]; /* the same, without the sides' equalities applied, as their products need */
    wide origin, stride;
    range bounds[2];
} variable;

/* `made`, a sum of variables, equals sides[s] on each side s that its basis covers. The pivot is an
 * atom of pivot_side, or 0 for the difference of the two constants. */
typedef struct basis_row {
    linear made, sides[2];
    object_id scope;
    int pivot_side;
    atom pivot;
} basis_row;

typedef struct definition {
    atom atom;
    linear value;
} definition;

typedef struct product {
    term factors[2]; /* of the result */
    bool fits;       /* it wraps around on neither side */
} product;

typedef struct generaliser {
    const generalisation *request;
    terms *terms;
    facts **result;
    VEC(variable) variables;
    VEC(basis_row) bases[3]; /* for side 0, for side 1, and for both */
    VEC(definition) definitions[2];
    linear *values;           /* of each dimension, as a sum of variables; empty if it is none */
    VEC(linear) equations;    /* sums of variables that are 0 */
    VEC(linear) combinations; /* dimensions that are sums or multiples of variables */
    VEC(linear) borders;      /* sums of variables that are constant on one side */
    VEC(relation) windows;    /* multiples of a variable that fit the width of their dimension */
    VEC(product) products;
} generaliser;

/* equalities.c */

/* Gives each dimension its result, and makes the variables. */
void find_equalities(generaliser *g);
/* A multiple of the side's sum as a sum of variables that the scope can see. */
bool express_by_variables(const generaliser *g, int side, linear sum, object_id scope,
                          linear *made);

/* Makes a variable of this term of the result, which has these values on the sides, if it then
 * equals a sum of the others. */
bool add_equal_variable(generaliser *g, term t, const term sides[2]);

/* products.c */

void find_products(generaliser *g);
void bound_products(generaliser *g);

/* ranges.c */

void find_ranges(generaliser *g);

/* floats.c */

void find_float_ranges(generaliser *g);

/* indices.c */

void find_index_bounds(generaliser *g);

/* projection.c */

void try_projections(generaliser *g, int side);

/* inequalities.c */

void find_inequalities(generaliser *g);

#endif
