/* A box is an object whose contents are one value. A Nullable<T> boxes as its T, or as null, which
 * the models spell out. */
#include "front/cil/lower/runtime.h"

cil_value cil_box(cil_routine *r, cil_value value, cil_type *type)
{
    if (cil_is_reference(type))
        return value;
    if (cil_is_nullable(type))
        return cil_call_model(r, "BoxNullable", type->arguments.items[0], &value);
    if (!type->element && value.kind == VALUE_INTEGER && type != cil_damaged_type(r->world))
        type->element = ELEMENT_STRUCT;
    ir_operand object = cil_new_object(r, type, MEMPROVE_ZEROED);
    cil_store(r, cil_offset(r, object, HEADER_SIZE), type, value, NULL);
    cil_value box = cil_object(object, cil_primitive(r->world, ELEMENT_OBJECT), true);
    box.text = value.text;
    return box;
}

static void finish_unbox_test(cil_routine *r)
{
    ir_operand id = cil_read(r, r->subject, HEADER_TYPE, 32);
    vec_each (live, &r->t->live) {
        bool matches = cil_unboxes_as(r->world, *live, r->type);
        bool may_be_enum = (*live)->is_undefined || r->type->is_undefined;
        if (!matches && !(may_be_enum && cil_is_value_type(*live)))
            continue;
        uint32_t next = cil_if(r, cil_equals(r, id, (*live)->id));
        if (matches)
            cil_return_operand(r, ir_constant(1, 1));
        else
            cil_refuse(r, "without a model, %s may unbox as %s", (*live)->name, r->type->name);
        r->b.block = next;
    }
    cil_return_operand(r, ir_constant(1, 0));
}

ir_operand cil_unbox(cil_routine *r, cil_value object, cil_type *type)
{
    static const routine_kind unbox_test = {.build = cil_take_object, .finish = finish_unbox_test};
    if (!cil_is_value_type(type) || cil_is_nullable(type))
        cil_refuse(r, "unbox is not supported for the type %s", type->name);
    cil_make_tested(r->t, type);
    ir_operand box = cil_dereference(r, object);
    cil_routine *callee = cil_routine_for(r->t, &unbox_test, type, NULL, 0, type->name);
    cil_fault_unless(r, cil_call_helper(r, cil_routine_address(callee), OPERANDS(box), 1),
                     FAULT_CAST, cil_cast_message(r, object, type));
    return cil_offset(r, box, HEADER_SIZE);
}

cil_value cil_unbox_any(cil_routine *r, cil_value object, cil_type *type)
{
    if (cil_is_reference(type))
        return cil_cast(r, object, type, true);
    if (cil_is_nullable(type))
        return cil_call_model(r, "UnboxNullable", type->arguments.items[0], &object);
    return cil_load(r, cil_unbox(r, object, type), type, object.text);
}
