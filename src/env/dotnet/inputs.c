/* A number from the caller is an input, a pointer is on-demand memory, and a struct is filled field
 * by field. A private field is filled vaguely, since the class may keep an invariant on it. */
#include "env/dotnet/inputs.h"

#include "env/dotnet/markers.h"

static ir_operand input_scalar(cil_routine *r, const cil_type *type, const char *name,
                               bool is_vague)
{
    unsigned width = type->storage == ELEMENT_BOOLEAN ? 1 : 8 * type->size;
    if (type->storage == ELEMENT_POINTER || type->storage == ELEMENT_BYREF)
        return ir_emit_primitive(&r->b, IR_PRIMITIVE_ON_DEMAND, NULL, 64);
    /* A word of on-demand memory serves as a number and as a pointer. */
    if (type->storage == ELEMENT_I || type->storage == ELEMENT_U)
        return cil_read(r, ir_emit_primitive(&r->b, IR_PRIMITIVE_ON_DEMAND, NULL, 64), 0, 64);
    ir_operand value = is_vague ? ir_emit_approximate(&r->b, width)
                                : cil_input(r, name, width, cil_is_signed(type));
    return ir_emit_resize(&r->b, value, 8 * type->size, false);
}

void dotnet_fill_bytes(cil_routine *r, ir_operand address, uint32_t size)
{
    ir_emit_primitive(&r->b, IR_PRIMITIVE_FILL_ARBITRARY, (ir_operand[]){address, int64(size)}, 0);
}

void dotnet_fill_fields(cil_routine *r, ir_operand base, cil_type *type, const char *name,
                        bool is_vague)
{
    cil_method *hook = cil_model_method(r->world, type, INPUT_HOOK);
    if (hook) {
        if (is_vague)
            cil_doubt_path(r);
        cil_call_helper(r, cil_routine_address(cil_method_routine(r->t, hook)), OPERANDS(base), 0);
        return;
    }
    bool overlaps = cil_has_manual_layout(type);
    if (name && (overlaps || !type->leaves))
        dotnet_fill_bytes(r, base, type->size);
    if (name && !type->has_references && (cil_has_flag(type, TYPE_EXPLICIT) || !type->leaves))
        return;
    for (uint32_t i = 0; i < type->field_count; i++) {
        const cil_field *field = &type->fields[i];
        if (field->flags & MEMBER_STATIC)
            continue;
        const char *path = cil_phrase(r, name ? name : type->name, ".", field->name);
        dotnet_fill_with_input(r, cil_offset(r, base, field->offset), field->type,
                               path ? path : field->name, is_vague || cil_is_private_state(field));
    }
}

void dotnet_fill_with_input(cil_routine *r, ir_operand address, cil_type *type, const char *name,
                            bool is_vague)
{
    if (!cil_require_size(r, type))
        return;
    if (cil_is_reference(type))
        ir_emit_store(&r->b, address, dotnet_marker(r, type, is_vague));
    else if (type->storage == ELEMENT_STRUCT)
        dotnet_fill_fields(r, address, type, name, is_vague);
    else
        ir_emit_store(&r->b, address, input_scalar(r, type, name, is_vague));
}

cil_value dotnet_input_value(cil_routine *r, cil_type *type, const char *name, bool is_vague)
{
    cil_type *stored = type->element == ELEMENT_BYREF ? type->target : type;
    if (!cil_require_size(r, type) || !cil_require_size(r, stored))
        return cil_integer(int64(0));
    if (cil_is_reference(type))
        return cil_object(dotnet_input_reference(r, type, name, is_vague), type, false);
    if (type->storage != ELEMENT_STRUCT && type->storage != ELEMENT_BYREF) {
        ir_operand scalar = input_scalar(r, type, name, is_vague);
        return cil_from_parts(r, type, arena_copy(r->t->arena, &scalar, sizeof scalar));
    }
    ir_operand cell = cil_allocate(r, int64(stored->size), MEMPROVE_ZEROED);
    dotnet_fill_with_input(r, cell, stored, name, is_vague);
    return stored == type ? cil_load(r, cell, type, NULL) : cil_byref(r, cell, stored);
}
