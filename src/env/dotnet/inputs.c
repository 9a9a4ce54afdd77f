/* A value that is held in registers. A reference is decided at once, since no register may hold a
 * marker. A struct, and the target of a byref, are made in memory first. */
#include "env/dotnet/inputs.h"

#include "env/dotnet/fields.h"
#include "env/dotnet/input_objects.h"
#include "env/dotnet/instances.h"

ir_operand dotnet_input_reference(ir_builder *b, const ir_type *type, const char *name,
                                  bool is_vague)
{
    ir_operand object = ir_add_temporary(b, 64);
    uint32_t after = ir_add_block(b);
    uint32_t is_present = emit_maybe(b, arena_format(&b->program->arena, "%s is null", name));
    ir_emit_move(b, object, managed_new_null(b, type));
    emit_jump_and_resume(b, after, is_present);
    ir_emit_move(b, object, dotnet_input_object(b, type));
    emit_end_if(b, after);
    if (is_vague)
        managed_make_vague(b, object);
    return object;
}

ir_operand dotnet_input_field(ir_builder *b, const ir_type *type, const char *name, bool is_vague)
{
    if (is_vague)
        emit_assumption(b, PRIVATE_REFERENCE_NOTE);
    return dotnet_input_reference(b, type, name, is_vague);
}

managed_value dotnet_input_value(ir_builder *b, const ir_type *type, const char *name,
                                 bool is_vague)
{
    const ir_type *stored = managed_is(type, MANAGED_BYREF) ? type->target : type;
    if (!managed_require_size(b, type) || !managed_require_size(b, stored))
        return (managed_value){.type = type};
    if (managed_is(type, MANAGED_REFERENCE))
        return managed_scalar(b, type, dotnet_input_reference(b, type, name, is_vague));
    if (stored == type && type->kind != IR_TYPE_STRUCT)
        return managed_scalar(b, type, dotnet_input_scalar(b, type, name, is_vague));
    ir_operand cell = stored->kind == IR_TYPE_STRUCT && !is_vague
                          ? dotnet_built_instance(b, stored, false)
                          : (ir_operand){0};
    if (!cell.kind) {
        cell = managed_new_cell(b, stored);
        dotnet_fill_with_input(b, cell, stored, name, is_vague);
    }
    return stored == type ? managed_load(b, cell, type) : managed_scalar(b, type, cell);
}

void dotnet_keep(ir_builder *b, managed_value value)
{
    if (!value.part_count)
        return;
    uint32_t after = managed_if_native_memory_is_used(b);
    for (uint32_t i = 0; i < value.part_count; i++)
        if (value.parts[i].width == 64)
            emit_escape(b, value.parts[i]);
    emit_end_if(b, after);
}
