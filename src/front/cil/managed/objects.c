/* The caller's values and objects, in the layout of types/objects.h. */
#include "front/cil/lower/outside.h"
#include "front/cil/services.h"

bool managed_require_size(ir_builder *b, const ir_type *type)
{
    return cil_require_size(cil_routine_of(b), cil_type_of(type));
}

managed_value managed_scalar(ir_builder *b, const ir_type *type, ir_operand operand)
{
    cil_routine *r = cil_routine_of(b);
    const ir_operand *parts = arena_copy(r->t->arena, &operand, sizeof operand);
    return cil_view_value(r, cil_from_parts(r, cil_type_of(type), parts));
}

managed_value managed_load(ir_builder *b, ir_operand address, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    return cil_view_value(r, cil_load(r, address, cil_type_of(type), NULL));
}

void managed_store(ir_builder *b, ir_operand address, managed_value value)
{
    cil_store(cil_routine_of(b), address, cil_type_of(value.type), cil_value_of(value), NULL);
}

ir_operand managed_field(ir_builder *b, ir_operand base, uint64_t offset)
{
    return cil_offset(cil_routine_of(b), base, (uint32_t)offset);
}

ir_operand managed_new_cell(ir_builder *b, const ir_type *type)
{
    return cil_allocate(cil_routine_of(b), int64(type->size), MEMPROVE_ZEROED);
}

managed_value managed_blank_receiver(ir_builder *b, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *own = cil_type_of(type);
    if (cil_is_value_type(own))
        return cil_view_value(r, cil_byref(r, cil_new_slot(r, own, "this"), own));
    return cil_view_value(r, cil_object(cil_new_object(r, own, MEMPROVE_ZEROED), own, true));
}

static void call_the_caller_back(cil_routine *r, ir_operand delegate, cil_type *type)
{
    cil_method *invoke = cil_method_named(r->world, type, "Invoke", (type_list){0});
    if (invoke)
        cil_write(r, delegate, DELEGATE_FUNCTION,
                  cil_routine_address(cil_foreign_routine(r->t, invoke, true)));
}

ir_operand managed_new_object(ir_builder *b, const ir_type *type)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *own = cil_type_of(type);
    ir_operand object = cil_new_object(r, own, MEMPROVE_ZEROED);
    if (r->is_stopped)
        return object;
    if (own->is_outside) {
        ir_operand interface_bits[] = {cil_offset(r, object, cil_object_size(r, own)), int64(8)};
        ir_emit_primitive(b, IR_PRIMITIVE_FILL_ARBITRARY, interface_bits, 0);
    }
    if (!cil_is_value_type(own) && cil_derives_from(r->world, own, "System.Delegate"))
        call_the_caller_back(r, object, own);
    return object;
}

ir_operand managed_boxed_value(ir_builder *b, ir_operand box)
{
    return managed_field(b, box, HEADER_SIZE);
}

ir_operand managed_new_array(ir_builder *b, const ir_type *type, const ir_operand *bounds)
{
    cil_routine *r = cil_routine_of(b);
    cil_type *own = cil_type_of(type);
    return own->element == ELEMENT_VECTOR ? cil_new_vector(r, own, *bounds, MEMPROVE_ARBITRARY)
                                          : cil_new_array(r, own, bounds, MEMPROVE_ARBITRARY);
}

ir_operand managed_elements(ir_builder *b, ir_operand array)
{
    return cil_read(cil_routine_of(b), array, SEQUENCE_DATA, 64);
}

ir_operand managed_length(ir_builder *b, ir_operand array)
{
    cil_routine *r = cil_routine_of(b);
    return cil_widen(r, cil_read(r, array, SEQUENCE_LENGTH, 32));
}

void managed_jump_if_null(ir_builder *b, ir_operand object, uint32_t target)
{
    cil_jump_if_null(cil_routine_of(b), cil_object(object, NULL, false), NULL_COMPARED, target);
}

ir_operand managed_test_type(ir_builder *b, ir_operand object, const ir_type *type)
{
    return cil_test_type(cil_routine_of(b), object, cil_type_of(type));
}

ir_operand managed_cast(ir_builder *b, managed_value object, const ir_type *type)
{
    return cil_cast(cil_routine_of(b), cil_value_of(object), cil_type_of(type), false).operand;
}
