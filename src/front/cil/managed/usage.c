/* Tells the caller what the translation has learnt about the program so far. */
#include "front/cil/lower/gaps.h"
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"
#include "front/cil/types/classes.h"
#include "front/cil/types/own_code.h"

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

void managed_note_other_overrides(ir_builder *b, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *root = cil_type_of(type);
    for (uint32_t i = 0; cil_is_own_type(root) && i < r->t->virtuals.count; i++) {
        const cil_method *method = r->t->virtuals.items[i];
        const cil_class *class = managed_is_instance(type, cil_view(method->owner))
                                     ? cil_unlisted_override(r->world, root, method->name)
                                     : NULL;
        if (class) {
            cil_note_gap(r,
                         "a %s may be a %s, whose %s was not examined; write an entry that "
                         "builds the objects itself",
                         root->name, class->name, method->name);
            return;
        }
    }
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
