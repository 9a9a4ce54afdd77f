/* The invariant of a class: bounds on the differences between its hidden numbers and the lengths of
 * its hidden arrays and strings. A null has the length 0. */
#ifndef FRONT_CIL_MODULAR_INVARIANTS_H
#define FRONT_CIL_MODULAR_INVARIANTS_H

#include "front/cil/modular/prover.h"

enum { MOST_INVARIANT_FIELDS = 13 };

#define NO_BOUND INT64_MAX

/* Place 0 is the number 0, and the others are fields. */
struct invariant {
    const cil_class *class;
    uint32_t count;
    uint32_t tokens[MOST_INVARIANT_FIELDS];
    int64_t most[MOST_INVARIANT_FIELDS][MOST_INVARIANT_FIELDS]; /* of one minus the other */

    /* While it is being found. */
    uint32_t widenings[MOST_INVARIANT_FIELDS][MOST_INVARIANT_FIELDS];
    bool has_instance, has_grown;
};

#endif
