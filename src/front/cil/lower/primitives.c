/* The extern methods of Memprove.Primitive, each of which is the IR's primitive of that name. */
#include "front/cil/lower/buffers.h"

const char *cil_literal_text(cil_routine *r, bytes characters)
{
    text narrow = {0};
    while (characters.left)
        text_append(&narrow, &(char){(char)bytes_u16(&characters)}, 1);
    return text_finish(&narrow, r->t->arena);
}

static ir_operand size_of_elements(cil_routine *r, const ir_operand *count_and_size)
{
    return cil_binary(r, IR_MULTIPLY, count_and_size[0], cil_widen(r, count_and_size[1]));
}

static void watch_ranges(cil_routine *r, ir_primitive primitive, const ir_operand *operands)
{
    if (primitive == IR_PRIMITIVE_MOVE) {
        cil_watch_bytes(r, operands[0], operands[2]);
        cil_watch_bytes(r, operands[1], operands[2]);
    } else if (primitive == IR_PRIMITIVE_FILL) {
        cil_watch_bytes(r, operands[0], size_of_elements(r, &operands[2]));
    } else if (primitive == IR_PRIMITIVE_FILL_APPROXIMATE) {
        cil_watch_bytes(r, operands[0], size_of_elements(r, &operands[1]));
    } else if (primitive == IR_PRIMITIVE_FILL_ARBITRARY || primitive == IR_PRIMITIVE_CHECK_READ) {
        cil_watch_bytes(r, operands[0], operands[1]);
    }
}

ir_operand cil_call_primitive(cil_routine *r, const cil_method *method, const cil_value *arguments)
{
    ir_primitive primitive = 0;
    while (primitive < IR_PRIMITIVE_COUNT &&
           strcmp(ir_primitive_name(primitive), method->name) != 0)
        primitive++;
    if (primitive == IR_PRIMITIVE_SPOIL)
        cil_suspect_null(r->t, NULL);
    ir_operand operands[4] = {0};
    for (uint32_t i = 0; i < cil_argument_count(method); i++) {
        cil_value argument = arguments[i];
        cil_type *type = cil_argument_type(r->world, method, i);
        operands[i] = argument.literal.left
                          ? cil_c_string(r->t, cil_literal_text(r, argument.literal))
                          : cil_to_parts(r, argument, type)[0];
        if (type->element == ELEMENT_BOOLEAN)
            operands[i] = argument.operand;
    }
    unsigned width =
        cil_part_count(r, method->signature.result) ? 8 * method->signature.result->size : 0;
    ir_operand result = ir_emit_primitive(&r->b, primitive, operands, width);
    watch_ranges(r, primitive, operands);
    if (primitive == IR_PRIMITIVE_FAIL || primitive == IR_PRIMITIVE_UNSUPPORTED ||
        primitive == IR_PRIMITIVE_EXIT || primitive == IR_PRIMITIVE_ABORT) {
        ir_emit_unreachable(&r->b);
        r->is_stopped = true;
        r->b.block = ir_add_block(&r->b);
    }
    return width ? result : (ir_operand){0};
}
