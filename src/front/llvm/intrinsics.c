/* LLVM's built-in functions, other than those on integers. */
#include "front/llvm/lower.h"

#include <ctype.h>

const char *intrinsic_name(LLVMValueRef instruction)
{
    LLVMValueRef callee = LLVMIsACallInst(instruction) ? LLVMGetCalledValue(instruction) : NULL;
    return callee && LLVMIsAFunction(callee) && LLVMGetIntrinsicID(callee) ? symbol_name(callee)
                                                                           : "";
}

static ir_operand size_operand(lowering *l, LLVMValueRef call)
{
    return resize(l, scalar_of(l, call, 2), l->pointer_width);
}

static void copy_bytes(lowering *l, LLVMValueRef call, ir_primitive primitive, ir_operand size)
{
    const lowered *to = operand_of(l, call, 0);
    ir_operand operands[] = {to->parts[0], scalar_of(l, call, 1), size};
    ir_emit_primitive(&l->builder, primitive, operands, 0);
}

static bool lower_memory_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    if (is_listed(name, "lifetime.start lifetime.end")) {
        lower_scope_marker(l, LLVMGetOperand(call, 1), strcmp(name, "lifetime.start") == 0);
    } else if (is_listed(name, "memcpy memcpy.inline")) {
        copy_bytes(l, call, IR_PRIMITIVE_COPY, size_operand(l, call));
    } else if (is_listed(name, "memmove")) {
        copy_bytes(l, call, IR_PRIMITIVE_MOVE, size_operand(l, call));
    } else if (is_listed(name, "memset memset.inline")) {
        ir_operand operands[] = {scalar_of(l, call, 0), resize(l, scalar_of(l, call, 1), 64),
                                 size_operand(l, call), ir_constant(32, 1)};
        ir_emit_primitive(&l->builder, IR_PRIMITIVE_FILL, operands, 0);
    } else if (is_listed(name, "va_start")) {
        lower_variadic_start(l, scalar_of(l, call, 0));
    } else if (is_listed(name, "va_copy")) {
        copy_bytes(l, call, IR_PRIMITIVE_MOVE,
                   ir_constant(l->pointer_width, variadic_list_size(l)));
    } else if (is_listed(name, "stacksave")) {
        ir_operand mark = ir_add_temporary(&l->builder, l->pointer_width);
        ir_emit(&l->builder, IR_STACK_SAVE, &mark, 1, NULL, 0);
        define_scalar(l, call, mark);
    } else if (is_listed(name, "stackrestore")) {
        ir_emit(&l->builder, IR_STACK_RESTORE, NULL, 0, operand_of(l, call, 0)->parts, 1);
    } else if (is_listed(name, "ptrmask")) {
        ir_operand mask = resize(l, scalar_of(l, call, 1), l->pointer_width);
        define_scalar(l, call, binary(l, IR_AND, scalar_of(l, call, 0), mask));
    } else {
        return false;
    }
    return true;
}

/* The classes are runs of bit patterns: zero, subnormal, normal, infinite, signalling and quiet
 * NaN. LLVM's mask has the NaNs in bits 0 and 1, and then the classes from -infinity to +infinity.
 */
static ir_operand is_in_classes(lowering *l, ir_operand bits, uint64_t mask)
{
    uint64_t sign = (uint64_t)1 << (bits.width - 1);
    uint64_t normal = (uint64_t)1 << (bits.width == 32 ? 23 : 52), infinite = sign - normal;
    const uint64_t starts[] = {0, 1, normal, infinite, infinite + 1, infinite + normal / 2, sign};
    static const unsigned positions[2][6] = {{6, 7, 8, 9, 0, 1}, {5, 4, 3, 2, 0, 1}};
    ir_operand result = ir_constant(1, 0);
    for (unsigned negative = 0; negative < 2; negative++)
        for (unsigned i = 0; i < 6; i++) {
            if (!(mask >> positions[negative][i] & 1))
                continue;
            ir_operand rank = binary_with(l, IR_SUBTRACT, bits, starts[i] + negative * sign);
            result = binary(l, IR_OR, result,
                            binary_with(l, IR_UNSIGNED_LESS, rank, starts[i + 1] - starts[i]));
        }
    return result;
}

static bool lower_float_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    if (!is_listed(name, "fabs copysign fmuladd is.fpclass"))
        return false;
    LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(call, 0)));
    if (kind != LLVMFloatTypeKind && kind != LLVMDoubleTypeKind)
        return false;
    ir_operand a = scalar_of(l, call, 0);
    uint64_t sign = (uint64_t)1 << (a.width - 1);
    if (is_listed(name, "fmuladd")) {
        a = float_operation(l, IR_FLOAT_MULTIPLY, a, scalar_of(l, call, 1));
        a = float_operation(l, IR_FLOAT_ADD, a, scalar_of(l, call, 2));
    } else if (is_listed(name, "is.fpclass")) {
        a = is_in_classes(l, a, scalar_of(l, call, 1).value);
    } else {
        a = binary_with(l, IR_AND, a, ~sign);
        if (is_listed(name, "copysign"))
            a = binary(l, IR_OR, a, binary_with(l, IR_AND, scalar_of(l, call, 1), sign));
    }
    define_scalar(l, call, a);
    return true;
}

static bool lower_hint(lowering *l, LLVMValueRef call, const char *name)
{
    if (is_listed(name, "expect expect.with.probability threadlocal.address annotation "
                        "ptr.annotation launder.invariant.group arithmetic.fence ssa.copy"))
        define_copy(l, call, operand_of(l, call, 0));
    else if (is_listed(name, "is.constant"))
        define_scalar(l, call, ir_constant(1, scalar_of(l, call, 0).kind == IR_CONSTANT));
    else if (is_listed(name, "objectsize")) /* unknown, as a minimum or a maximum */
        define_scalar(l, call, ir_constant(64, scalar_of(l, call, 1).value ? 0 : UINT64_MAX));
    else if (has_prefix(name, "dbg.") ||
             is_listed(name, "va_end assume prefetch donothing sideeffect var.annotation "
                             "invariant.start invariant.end clear_cache instrprof.increment "
                             "experimental.noalias.scope.decl x86.sse2.pause x86.sse2.mfence "
                             "x86.sse2.lfence x86.sse.sfence write_register"))
        define(l, call);
    else
        return false;
    return true;
}

static bool touches_no_memory(LLVMValueRef callee)
{
    LLVMAttributeRef effects =
        LLVMGetEnumAttributeAtIndex(callee, LLVMAttributeFunctionIndex, attribute_kind("memory"));
    return effects && !LLVMGetEnumAttributeValue(effects);
}

void lower_intrinsic(lowering *l, LLVMValueRef call, LLVMValueRef callee)
{
    const char *full = symbol_name(callee) + strlen("llvm.");
    char *name = arena_string(&l->scratch, full);
    for (char *dot = name; (dot = strchr(dot, '.')); dot++)
        if (dot[1] && strchr("ipfv", dot[1]) && isdigit((unsigned char)dot[2])) {
            *dot = '\0';
            break;
        }
    if (lower_hint(l, call, name) || lower_memory_intrinsic(l, call, name) ||
        lower_integer_intrinsic(l, call, name) || lower_float_intrinsic(l, call, name))
        return;
    if (is_listed(name, "trap debugtrap ubsantrap")) {
        ir_emit_primitive(&l->builder, IR_PRIMITIVE_ABORT, NULL, 0);
        ir_emit_unreachable(&l->builder);
    } else if (touches_no_memory(callee) ||
               is_listed(name, "read_register readcyclecounter x86.rdtsc get.rounding")) {
        define_approximate(l, call);
    } else {
        refuse(l, "the built-in function llvm.%s", full);
    }
}
