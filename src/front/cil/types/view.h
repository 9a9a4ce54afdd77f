/* Between the front end's types and methods and the views of them in reflection.h. */
#ifndef FRONT_CIL_TYPES_VIEW_H
#define FRONT_CIL_TYPES_VIEW_H

#include "front/cil/reflection.h"
#include "front/cil/types/types.h"

const managed_method *cil_view_method(cil_method *method);

/* The view is the first member. */
static inline cil_type *cil_type_of(const ir_type *view)
{
    return (cil_type *)view;
}

static inline const ir_type *cil_view(const cil_type *type)
{
    return type ? &type->view : NULL;
}

#endif
