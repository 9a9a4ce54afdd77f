/* LLVM's built-in functions, other than those on numbers and vectors. One that is not known
 * gives a stand-in if LLVM says that it touches no memory, and is unsupported otherwise. */
#include "front/llvm/lower.h"

#include <ctype.h>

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
             is_listed(
                 name,
                 "va_end assume prefetch donothing sideeffect var.annotation "
                 "invariant.start invariant.end clear_cache instrprof.increment "
                 "experimental.noalias.scope.decl x86.sse2.pause x86.sse2.mfence "
                 "x86.sse2.lfence x86.sse.sfence write_register arm.dsb arm.dmb arm.isb arm.hint"))
        define(l, call);
    else
        return false;
    return true;
}

/* __builtin_setjmp and __builtin_longjmp. */
static bool lower_jump_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    bool sets = is_listed(name, "eh.sjlj.setjmp");
    LLVMValueRef model =
        sets || is_listed(name, "eh.sjlj.longjmp")
            ? find_definition(l->linker, sets ? "__memprove_small_setjmp" : "__longjmp_chk")
            : NULL;
    if (!model)
        return false;
    ir_operand arguments[] = {scalar_of(l, call, 0), ir_constant(32, 1)};
    ir_operand result = ir_emit_call(&l->builder, symbol_address(l->linker, model), arguments,
                                     sets ? 1 : 2, sets ? 32 : 0);
    if (sets)
        define_scalar(l, call, result);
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
        lower_integer_intrinsic(l, call, name) || lower_float_intrinsic(l, call, name) ||
        lower_vector_intrinsic(l, call, name) || lower_jump_intrinsic(l, call, name))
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
