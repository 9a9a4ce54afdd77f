/* Object.MemberwiseClone, as a routine over the types that the object may have. Its references are
 * read before the bytes are copied, so that no marker is copied and both objects share what they
 * refer to. */
#include "front/cil/lower/runtime.h"

static void build_cloner(cil_routine *r)
{
    r->parameters = cil_new_parts(r, cil_primitive(r->world, ELEMENT_OBJECT), NULL, true);
    r->subject = cil_read(r, r->parameters[0], HEADER_TYPE, 32);
}

static void return_clone(cil_routine *r, cil_type *type)
{
    ir_operand object = r->parameters[0];
    r->is_stopped = false;
    uint32_t size = cil_object_size(r, type) + (type->is_outside ? 8 : 0);
    if (!cil_is_reference(type) || cil_is_array(type))
        cil_refuse(r, "MemberwiseClone is not supported on the type %s", type->name);
    cil_find_supertypes(r->world, type);
    for (cil_type *level = type; level && !r->is_stopped; level = level->base) {
        for (uint32_t i = 0; i < level->field_count; i++) {
            const cil_field *field = &level->fields[i];
            if (!(field->flags & MEMBER_STATIC) && field->type->has_references)
                cil_load(r, cil_offset(r, object, field->offset), field->type, NULL);
        }
    }
    ir_operand clone = cil_allocate(r, int64(size), MEMPROVE_ZEROED);
    ir_emit_primitive(&r->b, IR_PRIMITIVE_MOVE, (ir_operand[]){clone, object, int64(size)}, 0);
    cil_return_operand(r, clone);
}

static void extend_cloner(cil_routine *r)
{
    while (r->seen < r->t->live.count) {
        cil_type *type = r->t->live.items[r->seen++];
        if (cil_is_instance(r->world, type, r->type) != RELATION_YES)
            continue;
        uint32_t next = cil_if(r, cil_equals(r, r->subject, type->id));
        return_clone(r, type);
        r->b.block = next;
    }
}

static void finish_cloner(cil_routine *r)
{
    cil_refuse(r, "MemberwiseClone may be called on an object that is no %s", r->type->name);
}

cil_value cil_clone(cil_routine *r, cil_value object)
{
    static const routine_kind cloner = {build_cloner, extend_cloner, finish_cloner};
    cil_type *any = cil_primitive(r->world, ELEMENT_OBJECT);
    cil_routine *callee =
        cil_routine_for(r->t, &cloner, object.type ? object.type : any, NULL, 0, "MemberwiseClone");
    return cil_object(cil_call_helper(r, cil_routine_address(callee), OPERANDS(object.operand), 64),
                      any, true);
}
