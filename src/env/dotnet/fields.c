/* A number from the caller is an input, a pointer is on-demand memory, a reference is a marker, and
 * a struct is filled field by field. A private field is filled vaguely, since the class may keep an
 * invariant on it. */
#include "env/dotnet/fields.h"

#include "front/cil/instances.h"

enum { LONGEST_PATH = 80 };

ir_operand dotnet_input_scalar(ir_builder *b, const ir_type *type, const char *name, bool is_vague)
{
    /* It may dangle, and nothing tells its size. */
    if (is_vague && (type->kind == IR_TYPE_POINTER || managed_is(type, MANAGED_WORD)))
        return ir_emit_approximate(b, 64);
    if (type->kind == IR_TYPE_POINTER)
        return ir_emit_primitive(b, IR_PRIMITIVE_ON_DEMAND, NULL, 64);
    /* A word of on-demand memory serves as a number and as a pointer. */
    if (managed_is(type, MANAGED_WORD))
        return ir_emit_load(b, ir_emit_primitive(b, IR_PRIMITIVE_ON_DEMAND, NULL, 64), 64);
    unsigned stored_width = 8 * (unsigned)type->size;
    unsigned width = managed_is(type, MANAGED_BOOLEAN) ? 1 : stored_width;
    ir_operand value =
        is_vague ? ir_emit_approximate(b, width) : ir_emit_input(b, name, width, type->is_signed);
    return ir_emit_resize(b, value, stored_width, false);
}

static const char *name_field(arena *arena, const char *whole, const char *field)
{
    return strlen(whole) + 1 + strlen(field) > LONGEST_PATH
               ? field
               : arena_format(arena, "%s.%s", whole, field);
}

/* Bytes that a private field shares may be bound by its invariant. */
static void fill_bytes(ir_builder *b, ir_operand base, const ir_type *type, bool is_vague)
{
    for (uint32_t i = 0; i < type->member_count; i++)
        is_vague |= managed_is_private_state(type, i);
    ir_operand operands[] = {base, ir_constant(64, type->size), ir_constant(32, 1),
                             ir_constant(32, 0)};
    ir_emit_primitive(b, is_vague ? IR_PRIMITIVE_FILL_APPROXIMATE : IR_PRIMITIVE_FILL_ARBITRARY,
                      operands, 0);
}

void dotnet_fill_fields(ir_builder *b, ir_operand base, const ir_type *type, const char *name,
                        bool is_vague)
{
    if (managed_has_model_method(type, INPUT_HOOK)) {
        if (is_vague)
            managed_doubt_path(b);
        managed_call_model_method(b, type, INPUT_HOOK, base);
        return;
    }
    if (name && managed_is(type, MANAGED_OVERLAPPING | MANAGED_PADDED | MANAGED_HUGE))
        fill_bytes(b, base, type, is_vague);
    if (name && managed_is(type, MANAGED_OVERLAPPING | MANAGED_HUGE) &&
        !managed_is(type, MANAGED_HAS_REFERENCES))
        return;
    for (uint32_t i = 0; i < type->member_count; i++) {
        const ir_member *field = &type->members[i];
        const char *path =
            name_field(&b->program->arena, name ? name : type->name, managed_source_name(type, i));
        dotnet_fill_with_input(b, managed_field(b, base, field->offset), field->type, path,
                               is_vague || managed_is_private_state(type, i));
    }
}

void dotnet_fill_with_input(ir_builder *b, ir_operand address, const ir_type *type,
                            const char *name, bool is_vague)
{
    if (!managed_require_size(b, type))
        return;
    if (managed_is(type, MANAGED_REFERENCE))
        ir_emit_store(b, address, managed_marker(b, type, is_vague));
    else if (type->kind == IR_TYPE_STRUCT)
        dotnet_fill_fields(b, address, type, name, is_vague);
    else
        ir_emit_store(b, address, dotnet_input_scalar(b, type, name, is_vague));
}
