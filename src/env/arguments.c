/* Emits the pieces that all harnesses are made of. */
#include "env/arguments.h"

static ir_operand emit_input(ir_builder *builder, const char *name, unsigned width, bool is_signed)
{
    ir_operand operands[] = {ir_add_string(builder->program, name), ir_constant(32, width),
                             ir_constant(32, is_signed)};
    return ir_emit_resize(builder, ir_emit_primitive(builder, IR_PRIMITIVE_INPUT, operands, 64),
                          width, false);
}

ir_operand emit_any_argument(ir_builder *builder, const ir_function *callee, uint32_t parameter)
{
    const ir_register *reg = &callee->registers[parameter];
    if (reg->type && reg->type->kind == IR_TYPE_POINTER)
        return ir_emit_primitive(builder, IR_PRIMITIVE_ON_DEMAND, NULL, reg->width);
    return emit_input(builder, reg->name ? reg->name : "argument", reg->width,
                      reg->type && reg->type->is_signed);
}

ir_operand emit_choice(ir_builder *builder, const char *name)
{
    return emit_input(builder, name, 1, false);
}

ir_operand emit_call_from_outside(ir_builder *builder, const ir_function *callee,
                                  const ir_operand *arguments)
{
    ir_operand result =
        ir_emit_call(builder, ir_function_address(builder->program, callee), arguments,
                     callee->parameter_count, builder->program->pointer_width);
    ir_emit_primitive(builder, IR_PRIMITIVE_ESCAPE, &result, 0);
    return result;
}

void emit_assumption(ir_builder *builder, const char *sentence)
{
    ir_operand operand = ir_add_string(builder->program, sentence);
    ir_emit_primitive(builder, IR_PRIMITIVE_NOTE_ASSUMPTION, &operand, 0);
}

void emit_step(ir_builder *builder, const char *sentence)
{
    ir_operand operand = ir_add_string(builder->program, sentence);
    ir_emit_primitive(builder, IR_PRIMITIVE_NOTE_STEP, &operand, 0);
}
