/* Whether a call runs a method's own code, or something that stands for it. */
#ifndef FRONT_CIL_TYPES_TREATMENT_H
#define FRONT_CIL_TYPES_TREATMENT_H

#include "front/cil/types/types.h"

typedef enum cil_treatment {
    TREAT_AS_CODE = 1,
    TREAT_AS_MISSING, /* it has no body, or one that is not followed */
    TREAT_AS_THROW,   /* a helper of the framework that only throws; see cil_thrown_by */
    TREAT_AS_MESSAGE, /* it looks up the text of an exception */
} cil_treatment;

cil_treatment cil_treatment_of(cil_world *world, cil_method *method);
/* The class of the one exception that a method with a body ends in on every path, or NULL. */
cil_type *cil_thrown_by(cil_world *world, const cil_method *method);
/* The type to which the method's own body casts this argument, as Convert.ToInt32 does; or NULL. */
cil_type *cil_cast_of_argument(cil_world *world, const cil_method *method, uint32_t index);
/* False for a static field of the runtime whose initialiser is not followed. */
bool cil_knows_static(cil_world *world, const cil_field *field);

#endif
