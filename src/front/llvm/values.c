/* The table of lowered values, and emitters that fold constants. Folding here, and not later, keeps
 * dead branches from pulling in functions and models. */
#include "front/llvm/lower.h"

#include "front/llvm/weak.h"

#include <stdarg.h>
#include <stdio.h>

enum { LONGEST_REASON = 400, DEEPEST_EXPRESSION = 200 };

void refuse(lowering *l, const char *format, ...)
{
    char reason[LONGEST_REASON];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (!l->refusal)
        l->refusal = arena_string(&l->linker->program->arena, reason);
}

lowered *new_value(lowering *l, LLVMTypeRef type)
{
    const shape *shape = shape_of(l->linker, type);
    lowered *value = arena_new(&l->scratch, lowered);
    value->count = shape->count;
    value->parts = arena_array(&l->scratch, ir_operand, shape->count + 1);
    value->parts[shape->count] = ir_uninitialised(l->pointer_width);
    for (uint32_t i = 0; i < shape->count; i++)
        value->parts[i] = ir_uninitialised(shape->parts[i].width);
    return value;
}

lowered *define(lowering *l, LLVMValueRef value)
{
    lowered *result = new_value(l, LLVMTypeOf(value));
    map_put_pointer(&l->values, (uintptr_t)value, result);
    return result;
}

lowered *define_scalar(lowering *l, LLVMValueRef value, ir_operand scalar)
{
    lowered *result = define(l, value);
    result->parts[0] = resize(l, scalar, result->parts[0].width);
    return result;
}

void define_copy(lowering *l, LLVMValueRef value, const lowered *original)
{
    map_put_pointer(&l->values, (uintptr_t)value, original);
}

void define_approximate(lowering *l, LLVMValueRef value)
{
    lowered *result = define(l, value);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = ir_emit_approximate(&l->builder, result->parts[i].width);
}

static bool is_shallow(LLVMValueRef constant, unsigned *budget)
{
    if (!LLVMIsAConstantExpr(constant))
        return true;
    if (!(*budget)--)
        return false;
    for (int i = 0; i < LLVMGetNumOperands(constant); i++)
        if (!is_shallow(LLVMGetOperand(constant, (unsigned)i), budget))
            return false;
    return true;
}

const lowered *value_of(lowering *l, LLVMValueRef value)
{
    lowered *known = map_get_pointer(&l->values, (uintptr_t)value);
    if (known)
        return known;
    known = new_value(l, LLVMTypeOf(value));
    unsigned budget = DEEPEST_EXPRESSION;
    if (LLVMIsAConstant(value) && evaluate_constant(l->linker, value, known->parts)) {
        known->source = describe_constant(l, value, known);
        define_copy(l, value, known);
    } else if (LLVMIsAGlobalValue(value) && may_be_missing(l->linker, value)) {
        known->parts[0] = symbol_address(l->linker, value);
        known->source = describe_constant(l, value, known);
        known->parts[0] = emit_weak_address(l->linker, &l->builder, value);
    } else if (LLVMIsAConstantExpr(value) && is_shallow(value, &budget)) {
        /* Its registers are set only here, so each use computes it anew. */
        l->lower_expression(l, value, LLVMGetConstOpcode(value));
        known = l->refusal ? known : map_get_pointer(&l->values, (uintptr_t)value);
        define_copy(l, value, NULL);
    } else {
        refuse(l, "a constant that memprove cannot evaluate");
    }
    return known;
}

const lowered *operand_of(lowering *l, LLVMValueRef user, unsigned index)
{
    return value_of(l, LLVMGetOperand(user, index));
}

ir_operand scalar_of(lowering *l, LLVMValueRef user, unsigned index)
{
    return operand_of(l, user, index)->parts[0];
}

static bool fold(ir_opcode opcode, uint64_t a, uint64_t b, unsigned width, uint64_t *result)
{
    int64_t signed_a = ir_signed(a, width), signed_b = ir_signed(b, width);
    bool shifts = opcode >= IR_SHIFT_LEFT && opcode <= IR_ARITHMETIC_SHIFT_RIGHT;
    bool divides = opcode >= IR_UNSIGNED_DIVIDE && opcode <= IR_SIGNED_REMAINDER;
    if ((shifts && b >= width) || (divides && (signed_b == 0 || signed_b == -1)))
        return false;
    uint64_t count = b & 63, divisor = divides ? b : 1;
    int64_t signed_divisor = divides ? signed_b : 1;
    const uint64_t results[] = {
        [IR_ADD] = a + b,
        [IR_SUBTRACT] = a - b,
        [IR_MULTIPLY] = a * b,
        [IR_UNSIGNED_DIVIDE] = a / divisor,
        [IR_SIGNED_DIVIDE] = (uint64_t)(signed_a / signed_divisor),
        [IR_UNSIGNED_REMAINDER] = a % divisor,
        [IR_SIGNED_REMAINDER] = (uint64_t)(signed_a % signed_divisor),
        [IR_AND] = a & b,
        [IR_OR] = a | b,
        [IR_XOR] = a ^ b,
        [IR_SHIFT_LEFT] = a << count,
        [IR_LOGICAL_SHIFT_RIGHT] = a >> count,
        [IR_ARITHMETIC_SHIFT_RIGHT] = (uint64_t)(signed_a >> count),
        [IR_EQUAL] = a == b,
        [IR_NOT_EQUAL] = a != b,
        [IR_UNSIGNED_LESS] = a < b,
        [IR_UNSIGNED_LESS_EQUAL] = a <= b,
        [IR_SIGNED_LESS] = signed_a < signed_b,
        [IR_SIGNED_LESS_EQUAL] = signed_a <= signed_b,
    };
    *result = results[opcode];
    return true;
}

static bool is_zero(ir_operand a)
{
    return a.kind == IR_CONSTANT && !a.value;
}

ir_operand binary(lowering *l, ir_opcode opcode, ir_operand a, ir_operand b)
{
    uint64_t result;
    if (a.kind == IR_CONSTANT && b.kind == IR_CONSTANT &&
        fold(opcode, a.value, b.value, a.width, &result))
        return ir_constant(ir_is_comparison(opcode) ? 1 : a.width, result);
    bool commutes = opcode == IR_ADD || opcode == IR_OR || opcode == IR_XOR;
    bool shifts = opcode >= IR_SHIFT_LEFT && opcode <= IR_ARITHMETIC_SHIFT_RIGHT;
    if (is_zero(b) && (commutes || shifts || opcode == IR_SUBTRACT))
        return a;
    if (is_zero(a) && commutes)
        return b;
    return ir_emit_binary(&l->builder, opcode, a, b);
}

ir_operand binary_with(lowering *l, ir_opcode opcode, ir_operand a, uint64_t constant)
{
    return binary(l, opcode, a, ir_constant(a.width, constant));
}

ir_operand choose(lowering *l, ir_operand condition, ir_operand a, ir_operand b)
{
    if (condition.kind == IR_CONSTANT)
        return condition.value ? a : b;
    return ir_emit_select(&l->builder, condition, a, b);
}

ir_operand resize(lowering *l, ir_operand a, unsigned width)
{
    return ir_emit_resize(&l->builder, a, width, false);
}

ir_operand offset_address(lowering *l, ir_operand address, uint64_t offset, const ir_type *record)
{
    if (address.kind == IR_GLOBAL) {
        address.value = ir_cut(address.value + offset, address.width);
        return address;
    }
    return offset || record ? ir_emit_field(&l->builder, address, offset, record) : address;
}

void repack(lowering *l, const lowered *from, lowered *to)
{
    uint32_t source = 0;
    unsigned taken = 0;
    for (uint32_t i = 0; i < to->count; i++) {
        unsigned width = to->parts[i].width;
        to->parts[i] = ir_constant(width, 0);
        for (unsigned filled = 0; filled < width && source < from->count;) {
            ir_operand piece = binary_with(l, IR_LOGICAL_SHIFT_RIGHT, from->parts[source], taken);
            unsigned count = MIN(piece.width - taken, width - filled);
            piece = binary_with(l, IR_SHIFT_LEFT, resize(l, piece, width), filled);
            to->parts[i] = binary(l, IR_OR, to->parts[i], piece);
            filled += count;
            taken = (taken + count) % from->parts[source].width;
            source += !taken;
        }
    }
}

static void reverse_lanes(lowered *value, LLVMTypeRef type)
{
    uint32_t lanes = LLVMGetTypeKind(type) == LLVMVectorTypeKind ? LLVMGetVectorSize(type) : 1;
    uint32_t size = value->count / lanes;
    for (uint32_t i = 0; i < lanes / 2 * size; i++) {
        ir_operand *other = &value->parts[(lanes - 1 - i / size) * size + i % size];
        ir_operand part = value->parts[i];
        value->parts[i] = *other;
        *other = part;
    }
}

/* On a big-endian target the first lane holds the highest bits. */
void reinterpret(lowering *l, const lowered *from, LLVMTypeRef from_type, lowered *to,
                 LLVMTypeRef to_type)
{
    bool is_big_endian = l->linker->program->is_big_endian;
    lowered *source = new_value(l, from_type);
    memcpy(source->parts, from->parts, source->count * sizeof *source->parts);
    if (is_big_endian)
        reverse_lanes(source, from_type);
    repack(l, source, to);
    if (is_big_endian)
        reverse_lanes(to, to_type);
}
