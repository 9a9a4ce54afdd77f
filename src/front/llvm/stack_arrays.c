/* The size of an array of variable length, or of alloca's block. A negative count, or a size that
 * wraps, moves the stack pointer the wrong way, over the caller's frame. So both are findings. */
#include "front/llvm/lower.h"

enum { MOST_DIMENSIONS = 16 };

static void fail_if(lowering *l, ir_operand condition, const char *message)
{
    ir_builder *b = &l->builder;
    if (condition.kind == IR_CONSTANT && !condition.value)
        return;
    uint32_t failing = ir_add_block(b), next = ir_add_block(b);
    ir_emit_branch(b, condition, failing, next);
    ir_last_instruction(b)->text = "";
    b->block = failing;
    ir_operand texts[] = {ir_add_string(b->program, "out-of-bounds"),
                          ir_add_string(b->program, message)};
    ir_emit_primitive(b, IR_PRIMITIVE_FAIL, texts, 0);
    ir_emit_unreachable(b);
    b->block = next;
}

/* LLVM's integers have no sign, so this goes by the source's type where it is known. Where it is
 * not, the top bit of 32 means a count that no stack could hold either. */
static bool may_be_signed(lowering *l, LLVMValueRef count)
{
    const lowered *value = value_of(l, count);
    const ir_type *type = value->source.type;
    if (LLVMIsALoadInst(count) && type && type->kind == IR_TYPE_INTEGER)
        return type->is_signed;
    LLVMOpcode opcode = LLVMIsABinaryOperator(count) ? LLVMGetInstructionOpcode(count) : LLVMRet;
    if (opcode == LLVMAdd || opcode == LLVMSub || opcode == LLVMMul)
        return LLVMGetNSW(count);
    return value->parts->width >= 32;
}

/* Clang widens each dimension with zeros, whatever its type, and multiplies them. */
static void check_dimensions(lowering *l, LLVMValueRef count, unsigned depth)
{
    if (LLVMIsABinaryOperator(count) && LLVMGetInstructionOpcode(count) == LLVMMul &&
        LLVMGetNUW(count) && depth < MOST_DIMENSIONS) {
        check_dimensions(l, LLVMGetOperand(count, 0), depth + 1);
        check_dimensions(l, LLVMGetOperand(count, 1), depth + 1);
        return;
    }
    if (LLVMIsAZExtInst(count)) {
        count = LLVMGetOperand(count, 0);
        if (!may_be_signed(l, count))
            return;
    }
    fail_if(l, binary_with(l, IR_SIGNED_LESS, value_of(l, count)->parts[0], 0),
            "an array on the stack is given a negative size, or one that has wrapped around");
}

ir_operand stack_array_size(lowering *l, LLVMValueRef alloca)
{
    LLVMValueRef count = LLVMGetOperand(alloca, 0);
    ir_operand size = resize(l, value_of(l, count)->parts[0], l->pointer_width);
    uint64_t element_size = size_of(l->linker, LLVMGetAllocatedType(alloca));
    check_dimensions(l, count, 0);
    if (element_size <= 1)
        return element_size ? size : ir_constant(l->pointer_width, 0);
    ir_operand most = ir_constant(size.width, ir_cut(UINT64_MAX, size.width) / element_size);
    fail_if(l, binary(l, IR_UNSIGNED_LESS, most, size),
            "the size of an array on the stack wraps around");
    return binary_with(l, IR_MULTIPLY, size, element_size);
}
