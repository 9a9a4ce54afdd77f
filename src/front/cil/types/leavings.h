/* What the program's own code may have left in a field, in whatever calls have come before. */
#ifndef FRONT_CIL_TYPES_LEAVINGS_H
#define FRONT_CIL_TYPES_LEAVINGS_H

#include "base/words.h"
#include "front/cil/assembly/library.h"
#include "front/cil/types/types.h"

enum { FROM_CALLER = 1, FROM_FRAMEWORK = 2 };

/* leavings.c */

/* Returns why the field may hold a null that is the program's work, or NULL. In that case
 * `sources` gets the FROM_* whose values have to be no nulls. */
const char *cil_why_field_may_be_null(cil_world *world, const cil_field *field, unsigned *sources);

/* The same for the elements of this type in all plain collections. */
const char *cil_why_element_may_be_null(cil_world *world, const cil_type *element,
                                        unsigned *sources);

/* Whether it is a collection that holds nothing but what it has been given. */
static inline bool cil_is_plain_collection(const cil_type *type)
{
    return type->class && has_prefix(type->class->name, "System.Collections.Generic.") &&
           is_listed(type->class->local_name, "List`1 Stack`1 Queue`1 HashSet`1 Dictionary`2");
}

/* open_fields.c */

/* Whether the program stores to the field, or changes its object. */
bool cil_touches_field(cil_world *world, const cil_field *field);
/* Whether it may return an array of this type of elements to a pool. */
bool cil_returns_to_pool(cil_world *world, const cil_type *element);

enum {
    LEAVES_NULL = 1,
    /* A delegate, an object of its own under a type of the framework, a null among the elements,
     * or an array that is back in its pool. */
    LEAVES_OBJECT = 2,
    LEAVES_FREED = 4, /* a pointer to memory that its class frees */
};

/* A set of the above for a field that callers can set too, and 0 for any other. */
unsigned cil_leavings_in_open_field(cil_world *world, const cil_field *field);

#endif
