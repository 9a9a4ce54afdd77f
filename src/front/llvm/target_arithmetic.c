/* Divisions by 0 and shifts by too much, where the target does not treat them as the IR does. The
 * IR follows x86, on which such a division traps. ARM and RISC-V go on with a result, and a path
 * that ended there would hide what the program does with it. */
#include "front/llvm/lower.h"

static bool is_division(ir_opcode opcode)
{
    return opcode >= IR_UNSIGNED_DIVIDE && opcode <= IR_SIGNED_REMAINDER;
}

/* A quotient of more than a word comes from a library routine. */
static ir_operand irregular_result(lowering *l, ir_opcode opcode, ir_operand a)
{
    const target_machine *target = &l->linker->target;
    if (!is_division(opcode) || !target->divides_in_hardware || a.width > l->pointer_width)
        return ir_emit_approximate(&l->builder, a.width);
    if (opcode >= IR_UNSIGNED_REMAINDER)
        return a;
    return ir_constant(a.width, target->family == PROCESSOR_RISCV ? UINT64_MAX : 0);
}

ir_operand binary_on_target(lowering *l, ir_opcode opcode, ir_operand a, ir_operand b)
{
    const target_machine *target = &l->linker->target;
    bool shifts = opcode >= IR_SHIFT_LEFT && opcode <= IR_ARITHMETIC_SHIFT_RIGHT;
    ir_operand is_regular = ir_constant(1, 1);
    if (is_division(opcode) && target->family != PROCESSOR_X86)
        is_regular = binary_with(l, IR_NOT_EQUAL, b, 0);
    else if (shifts && target->family != PROCESSOR_X86 &&
             (!target->wraps_shift_counts || a.width > l->pointer_width))
        is_regular = binary_with(l, IR_UNSIGNED_LESS, b, a.width);
    if (is_regular.kind == IR_CONSTANT)
        return is_regular.value ? binary(l, opcode, a, b) : irregular_result(l, opcode, a);
    ir_builder *builder = &l->builder;
    ir_operand result = ir_add_temporary(builder, a.width);
    uint32_t regular = ir_add_block(builder), irregular = ir_add_block(builder);
    uint32_t after = ir_add_block(builder);
    ir_emit_branch(builder, is_regular, regular, irregular);
    ir_last_instruction(builder)->text = "";
    builder->block = regular;
    ir_emit_move(builder, result, binary(l, opcode, a, b));
    ir_emit_jump(builder, after);
    builder->block = irregular;
    if (is_division(opcode))
        ir_emit_note(builder, IR_PRIMITIVE_NOTE_STEP, "divides by 0, which does not trap here");
    ir_emit_move(builder, result, irregular_result(l, opcode, a));
    ir_emit_jump(builder, after);
    builder->block = after;
    return result;
}
