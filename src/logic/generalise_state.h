/* What the two halves of generalise share: the first finds the symbols, the second their bounds. */
#ifndef LOGIC_GENERALISE_STATE_H
#define LOGIC_GENERALISE_STATE_H

#include "logic/generalise.h"

enum { BOTH_SIDES = 2 };

/* A new symbol. Its slot is origin + stride * symbol. */
typedef struct variable {
    atom atom;
    object_id scope;
    bool is_present[2];
    linear sides[2];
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

typedef struct generaliser {
    const generalisation *request;
    terms *terms;
    facts **result;
    VEC(variable) variables;
    VEC(basis_row) bases[3]; /* for side 0, for side 1, and for both */
    VEC(definition) definitions[2];
    VEC(linear) equations;    /* sums of variables that are 0 */
    VEC(linear) combinations; /* slots that are sums of several variables */
} generaliser;

/* A multiple of the side's sum as a sum of variables that the scope can see. */
bool express_by_variables(const generaliser *g, int side, linear sum, object_id scope,
                          linear *made);
void bound_variables(generaliser *g);

#endif
