/* What an instance shares is asked of the heap, since it differs from path to path. A view that
 * leads back to the instance, such as an enumerator, has no more power than the code that
 * managed_operations_of has looked at, and does not count. */
#include "env/dotnet/contents.h"

#include "env/dotnet/instances.h"
#include "env/dotnet/plan.h"
#include "env/emit.h"
#include "front/cil/services.h"
#include "ir/client.h"

static ir_operand emit_reaches(ir_builder *b, ir_operand from, ir_operand to, ir_link how)
{
    return ir_emit_primitive(b, IR_PRIMITIVE_REACHES,
                             (ir_operand[]){from, to, ir_constant(64, how)}, 1);
}

static void overwrite_numbers(ir_builder *b, ir_operand array, const ir_type *element)
{
    ir_operand data = managed_elements(b, array), count = managed_length(b, array);
    ir_operand size = ir_emit_binary(b, IR_MULTIPLY, count, ir_constant(64, element->size));
    ir_emit_primitive(b, IR_PRIMITIVE_FILL_ARBITRARY, (ir_operand[]){data, size}, 0);
}

/* An array that a method hands out is an invitation to write to it. */
static void perhaps_overwrite(ir_builder *b, managed_value result)
{
    const ir_type *element = result.type->target;
    if (!managed_is(result.type, MANAGED_ARRAY) || !managed_has_size(element) ||
        element->kind != IR_TYPE_INTEGER || managed_is(element, MANAGED_BOOLEAN))
        return;
    uint32_t after = emit_maybe(b, CLIENT_CHOICE);
    emit_step(b, "the caller writes to the array that it has got");
    overwrite_numbers(b, result.parts[0], element);
    emit_end_if(b, after);
}

void dotnet_note_sharing(ir_builder *b, ir_operand instance, const managed_method *method,
                         managed_value value, bool is_result)
{
    if (!value.part_count || managed_is_inert(value.type) ||
        managed_is(value.type, MANAGED_OBJECT) ||
        (managed_is(value.type, MANAGED_DEFINED) &&
         managed_derives_from(value.type, "System.Delegate")))
        return;
    uint32_t after = ir_add_block(b);
    if (managed_is(value.type, MANAGED_REFERENCE))
        managed_jump_if_null(b, value.parts[0], after);
    ir_operand leads_back = ir_constant(1, 0), shares = leads_back;
    ir_operand is_held = leads_back;
    for (const ir_operand *part = value.parts; part < value.parts + value.part_count; part++) {
        if (part->width != 64)
            continue;
        ir_operand is_other = ir_emit_binary(b, IR_NOT_EQUAL, *part, instance);
        ir_operand is_inside = emit_reaches(b, instance, *part, IR_LINK_PATH);
        is_held = ir_emit_binary(b, IR_OR, is_held, ir_emit_binary(b, IR_AND, is_other, is_inside));
        shares = ir_emit_binary(b, IR_OR, shares, emit_reaches(b, instance, *part, IR_LINK_SHARED));
        leads_back =
            ir_emit_binary(b, IR_OR, leads_back, emit_reaches(b, *part, instance, IR_LINK_PATH));
    }
    ir_operand is_view = ir_emit_select(b, leads_back, ir_constant(1, 0), shares);
    uint32_t is_apart = emit_if(b, ir_emit_binary(b, IR_OR, is_held, is_view));
    ir_emit_note(b, IR_PRIMITIVE_NOTE_CONDITION,
                 arena_format(&b->program->arena, SHARING_CONDITION "%s that `%s` shares with them",
                              value.type->name, dotnet_call_name(b, method)));
    if (is_result)
        perhaps_overwrite(b, value);
    emit_end_if(b, is_apart);
    emit_end_if(b, after);
}

void dotnet_forget_elements(ir_builder *b, ir_operand field, const ir_type *element)
{
    uint32_t after = ir_add_block(b);
    ir_operand array = ir_emit_load(b, field, 64);
    managed_jump_unless_object(b, array, after);
    if (managed_is(element, MANAGED_REFERENCE)) {
        ir_operand operands[] = {managed_elements(b, array), managed_marker(b, element, true),
                                 managed_length(b, array), ir_constant(32, element->size)};
        ir_emit_primitive(b, IR_PRIMITIVE_FILL, operands, 0);
    } else {
        overwrite_numbers(b, array, element);
    }
    emit_end_if(b, after);
}
