/* The way from lowered code to the caller of caller.h, which knows a routine only by its builder,
 * and a type only by its view. */
#ifndef FRONT_CIL_LOWER_OUTSIDE_H
#define FRONT_CIL_LOWER_OUTSIDE_H

#include "front/cil/caller.h"
#include "front/cil/lower/runtime.h"
#include "front/cil/types/view.h"

#include <stddef.h>

managed_value cil_view_value(cil_routine *r, cil_value value);
cil_value cil_value_of(managed_value view);
cil_value cil_input_value(cil_routine *r, cil_type *type, const char *name, bool is_vague);

/* The kind of the routines that this writer makes. */
const routine_kind *cil_written_kind(cil_translation *t, const managed_writer *writer);
/* For a method without body or model, or (`is_callback`) one that the caller supplies. */
cil_routine *cil_foreign_routine(cil_translation *t, cil_method *method, bool is_callback);

static inline cil_routine *cil_routine_of(ir_builder *b)
{
    return (cil_routine *)((char *)b - offsetof(cil_routine, b));
}

#endif
