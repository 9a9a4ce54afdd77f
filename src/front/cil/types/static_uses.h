/* What the assemblies do with the object in a static field, besides reading it. */
#ifndef FRONT_CIL_TYPES_STATIC_USES_H
#define FRONT_CIL_TYPES_STATIC_USES_H

#include "front/cil/types/types.h"

enum {
    STATIC_IS_CHANGED = 1, /* code outside of the class's initialiser changes it, or a part of it */
    STATIC_IS_SHARED = 2,  /* it goes where it is not followed, such as to a caller */
};

/* A set of the above. */
unsigned cil_uses_of_static(cil_world *world, const cil_field *field);

#endif
