/* What lowered code does about markers, which stand for the caller's references until they are read
 * (objects.h). A load replaces a marker by the object that it makes. A store or a test of null is
 * recorded, since an object that has seen one is no longer like a fresh one. */
#include "front/cil/lower/runtime.h"

void cil_spoil(cil_routine *r, ir_operand address)
{
    uint32_t after = cil_optional(r, &r->t->has_markers);
    ir_emit_primitive(&r->b, IR_PRIMITIVE_SPOIL, &address, 0);
    cil_continue_in(r, after);
}

void cil_suspect_null(cil_translation *t, cil_type *type)
{
    if (!type)
        type = cil_primitive(&t->world, ELEMENT_OBJECT);
    if (type->is_suspect || cil_measure(&t->world, type) || !type->has_references)
        return;
    type->is_suspect = true;
    if (cil_is_reference(type))
        vec_push(&t->suspects, type);
    for (uint32_t i = 0; i < type->leaf_count; i++)
        if (type->leaves[i].type)
            cil_suspect_null(t, type->leaves[i].type);
}

void cil_read_covariantly(cil_translation *t, cil_type *type)
{
    if (cil_is_reference(type))
        cil_add_once(t, &t->read_covariantly, type, &type->is_read_covariantly);
}

void cil_instantiate(cil_routine *r, ir_operand address, ir_operand object, cil_type *type)
{
    r->t->growth += !type->is_read;
    type->is_read = true;
    uint32_t after = cil_optional(r, &r->t->has_markers);
    uint32_t is_null = cil_if(r, cil_differs(r, object, 0));
    uint32_t is_made = cil_if(r, cil_equals(r, cil_read(r, object, HEADER_STATE, 8), STATE_MARKER));
    ir_operand function = cil_read(r, object, MARKER_FUNCTION, 64);
    ir_emit_move(&r->b, object, cil_call_helper(r, function, (operand_list){0}, 64));
    ir_emit_store(&r->b, address, object);
    cil_continue_in(r, is_made);
    cil_continue_in(r, is_null);
    cil_continue_in(r, after);
}
