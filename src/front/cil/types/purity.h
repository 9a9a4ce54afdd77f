/* Which methods leave the objects that they are given as they are. */
#ifndef FRONT_CIL_TYPES_PURITY_H
#define FRONT_CIL_TYPES_PURITY_H

#include "front/cil/types/types.h"

/* Whether a value of it gives no access to anything that can change. */
bool cil_is_inert(cil_world *world, cil_type *type);
/* Errs toward yes. Stores to the fields of `ignored`, which may be NULL, do not count. */
bool cil_may_change_objects(cil_world *world, cil_method *method, const cil_class *ignored);

#endif
