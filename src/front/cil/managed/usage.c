/* Tells the caller what the translation has learnt about the program so far. */
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"

managed_usage managed_usage_so_far(ir_builder *b)
{
    const cil_translation *t = cil_routine_of(b)->t;
    return (managed_usage){t->tested.count, t->virtuals.count, t->asks_for_types, t->has_handlers};
}

const ir_type *managed_tested_type(ir_builder *b, uint32_t index)
{
    return cil_view(cil_routine_of(b)->t->tested.items[index]);
}

bool managed_receives_virtual_calls(ir_builder *b, const ir_type *type)
{
    vec_each (method, &cil_routine_of(b)->t->virtuals)
        if (managed_is_instance(type, cil_view((*method)->owner)))
            return true;
    return false;
}

const ir_type *managed_named_type(ir_builder *b, const char *name)
{
    return cil_view(cil_named_type(cil_routine_of(b)->world, name));
}

uint32_t managed_if_native_memory_is_used(ir_builder *b)
{
    cil_routine *r = cil_routine_of(b);
    return cil_optional(r, &r->t->allocates_native);
}

uint32_t managed_if_bounds_are_asked_for(ir_builder *b)
{
    cil_routine *r = cil_routine_of(b);
    return cil_optional(r, &r->t->asks_for_bounds);
}
