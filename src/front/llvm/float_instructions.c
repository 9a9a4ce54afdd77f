/* Emits IR_FLOAT, the one instruction for all operations on floats. The executor computes it. */
#include "front/llvm/lower.h"

bool is_ordinary_float(LLVMValueRef value)
{
    LLVMTypeRef type = LLVMTypeOf(value);
    type = LLVMGetTypeKind(type) == LLVMVectorTypeKind ? LLVMGetElementType(type) : type;
    return LLVMGetTypeKind(type) == LLVMFloatTypeKind ||
           LLVMGetTypeKind(type) == LLVMDoubleTypeKind;
}

ir_operand emit_float(lowering *l, ir_float_operation operation, unsigned width,
                      const ir_operand *operands, uint32_t count)
{
    ir_operand result = ir_add_temporary(&l->builder, width);
    ir_emit(&l->builder, IR_FLOAT, &result, 1, operands, count)->float_operation = operation;
    return result;
}

ir_operand float_operation(lowering *l, ir_float_operation operation, ir_operand a, ir_operand b)
{
    return emit_float(l, operation, a.width, (ir_operand[]){a, b}, 2);
}

ir_operand float_comparison(lowering *l, unsigned outcomes, ir_operand a, ir_operand b)
{
    ir_operand result = emit_float(l, IR_FLOAT_COMPARE, 1, (ir_operand[]){a, b}, 2);
    ir_last_instruction(&l->builder)->size = outcomes;
    return result;
}

ir_operand float_function_call(lowering *l, const char *name, const ir_operand *operands,
                               uint32_t count)
{
    ir_operand result = emit_float(l, IR_FLOAT_FUNCTION, operands->width, operands, count);
    ir_last_instruction(&l->builder)->text = arena_string(&l->linker->program->arena, name);
    return result;
}
