/* What the program's own code may have left in a field, in whatever calls have come before. */
#ifndef FRONT_CIL_TYPES_LEAVINGS_H
#define FRONT_CIL_TYPES_LEAVINGS_H

#include "front/cil/types/types.h"

enum { FROM_CALLER = 1, FROM_FRAMEWORK = 2 };

/* Returns why the field may hold a null that is the program's work, or NULL. In that case
 * `sources` gets the FROM_* whose values have to be no nulls. */
const char *cil_why_field_may_be_null(cil_world *world, const cil_field *field, unsigned *sources);

enum {
    LEAVES_NULL = 1,
    /* A delegate, an object of its own under a type of the framework, or an array with nulls. */
    LEAVES_OBJECT = 2,
};

/* A set of the above for a field that callers can set too, and 0 for any other. */
unsigned cil_leavings_in_open_field(cil_world *world, const cil_field *field);

#endif
