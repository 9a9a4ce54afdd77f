/* Operations that take or give a long double or a __float128. Such a value is two registers, so
 * each part of the result gets an IR_FLOAT of its own, with all parts of the operands. */
#include "front/llvm/lower.h"

enum { MOST_OPERAND_PARTS = 4 };

static uint64_t format_of(LLVMTypeRef type)
{
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    return kind == LLVMX86_FP80TypeKind ? IR_EXTENDED_IS_X87
           : kind == LLVMFP128TypeKind  ? IR_EXTENDED_IS_QUADRUPLE
                                        : 0;
}

/* An integer of one register, a single or a double. */
static bool is_plain(lowering *l, LLVMValueRef value)
{
    return shape_of(l->linker, LLVMTypeOf(value))->count == 1 &&
           (LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMIntegerTypeKind || is_ordinary_float(value));
}

/* `prototype` has the operation, and the `size`, `count` and `text` that go with it. */
static void emit_parts(lowering *l, ir_instruction prototype, const lowered *a, const lowered *b,
                       lowered *result)
{
    ir_operand operands[MOST_OPERAND_PARTS];
    memcpy(operands, a->parts, a->count * sizeof *operands);
    if (b)
        memcpy(operands + a->count, b->parts, b->count * sizeof *operands);
    for (uint32_t i = 0; i < result->count; i++) {
        result->parts[i] = emit_float(l, prototype.float_operation, result->parts[i].width,
                                      operands, a->count + (b ? b->count : 0));
        ir_instruction *emitted = ir_last_instruction(&l->builder);
        emitted->size = prototype.size;
        emitted->text = prototype.text;
        emitted->count = prototype.count | (a->count == 2 ? IR_TAKES_EXTENDED : 0);
        if (result->count == 2)
            emitted->count |= i ? IR_GIVES_HIGH_PART : IR_GIVES_LOW_PART;
    }
}

void lower_unusual_float(lowering *l, LLVMValueRef instruction, ir_float_operation operation,
                         const char *name)
{
    LLVMValueRef first = LLVMGetOperand(instruction, 0);
    uint64_t from = format_of(LLVMTypeOf(first)), to = format_of(LLVMTypeOf(instruction));
    unsigned count =
        name ? LLVMGetNumArgOperands(instruction) : (unsigned)LLVMGetNumOperands(instruction);
    bool adds_product = name && strcmp(name, "fmuladd") == 0;
    if (!(from || to) || (from && to && from != to) || (!from && !is_plain(l, first)) ||
        (!to && !is_plain(l, instruction)) || (count > 2 && !adds_product) ||
        (count > 1 && LLVMTypeOf(LLVMGetOperand(instruction, 1)) != LLVMTypeOf(first)) ||
        (name && !to)) {
        define_approximate(l, instruction);
        return;
    }
    ir_instruction prototype = {.float_operation = adds_product ? IR_FLOAT_MULTIPLY : operation,
                                .count = from | to,
                                .text =
                                    name ? arena_string(&l->linker->program->arena, name) : NULL};
    if (operation == IR_FLOAT_COMPARE)
        prototype.size = LLVMGetFCmpPredicate(instruction);
    const lowered *a = value_of(l, first), *b = count > 1 ? operand_of(l, instruction, 1) : NULL;
    lowered *result = define(l, instruction);
    emit_parts(l, prototype, a, b, result);
    prototype.float_operation = IR_FLOAT_ADD;
    if (adds_product)
        emit_parts(l, prototype, result, operand_of(l, instruction, 2), result);
}
