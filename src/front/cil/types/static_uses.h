/* What the assemblies do with the object in a static field, or in any other, besides reading it. */
#ifndef FRONT_CIL_TYPES_STATIC_USES_H
#define FRONT_CIL_TYPES_STATIC_USES_H

#include "front/cil/types/types.h"

enum {
    STATIC_IS_CHANGED = 1, /* code outside of the class's initialiser may change it or a part */
    STATIC_IS_SHARED = 2,  /* it may reach a caller, or a field */
};

/* A set of the above. */
unsigned cil_uses_of_static(cil_world *world, const cil_field *field);

#endif
