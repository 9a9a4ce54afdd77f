/* CBMC and KLEE give meaning to functions by their names, whatever their types are, and harnesses
 * often call them without a prototype. `__CPROVER_assume(p)` may thus pass a pointer, and
 * `struct pair nondet_pair(void)` returns any pair. This file turns such calls and declarations
 * into primitives, and marks the functions that use them. */
#include "front/llvm/harness/builtins.h"

enum { MOST_UNINTERPRETED_ARGUMENTS = 48, MOST_UNINTERPRETED_RESULTS = 8 };

static const char assumptions[] = "__CPROVER_assume klee_assume";
static const char assertions[] =
    "__CPROVER_assert __CPROVER_precondition __CPROVER_postcondition klee_assert assert";
static const char input_makers[] = "klee_make_symbolic klee_int klee_range klee_choose "
                                   "__CPROVER_havoc_object __CPROVER_havoc_slice";

static bool is_nondeterministic(const char *name)
{
    return has_prefix(name, "nondet_") || has_prefix(name, "__VERIFIER_nondet_");
}

static bool is_reserved(const char *name)
{
    return has_prefix(name, "__CPROVER_") || has_prefix(name, "klee_");
}

static bool has_contract(LLVMValueRef function)
{
    const char *section = LLVMGetSection(function);
    return section && strcmp(section, ".memprove.contract") == 0;
}

/* 1 or 0, as an int. */
static ir_operand truth_of(lowering *l, LLVMValueRef call)
{
    const lowered *condition = operand_of(l, call, 0);
    LLVMTypeKind kind = LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(call, 0)));
    if (kind != LLVMIntegerTypeKind && kind != LLVMPointerTypeKind)
        refuse(l, "a harness's condition that is neither an integer nor a pointer");
    ir_operand holds = ir_constant(1, 0);
    for (uint32_t i = 0; i < condition->count; i++) {
        ir_operand is_set = binary_with(l, IR_NOT_EQUAL, condition->parts[i], 0);
        holds = i ? binary(l, IR_OR, holds, is_set) : is_set;
    }
    return resize(l, holds, 32);
}

static void lower_assertion(lowering *l, LLVMValueRef call, LLVMValueRef function)
{
    if (LLVMIsDeclaration(function) && !module_of(l->linker, function).is_model)
        function = find_definition(l->linker, "__CPROVER_assert");
    bool is_described = LLVMGetNumArgOperands(call) > 1;
    ir_operand arguments[] = {
        truth_of(l, call), is_described ? scalar_of(l, call, 1)
                                        : ir_add_string(l->builder.program, "the assertion fails")};
    ir_emit_call(&l->builder, symbol_address(l->linker, function), arguments, 2, 0);
}

static void note_use(lowering *l, const char *name)
{
    bool makes_inputs = has_prefix(name, "nondet_") || is_listed(name, assumptions) ||
                        is_listed(name, input_makers);
    l->builder.function->makes_inputs |= makes_inputs;
    l->builder.program->has_harness_calls |= makes_inputs || is_reserved(name);
}

bool lower_harness_call(lowering *l, LLVMValueRef call, LLVMValueRef function)
{
    const char *name = symbol_name(function);
    if (l->linker->platform->models || l->builder.function->is_model)
        return false;
    if (has_contract(function) || has_contract(LLVMGetCalledValue(call))) {
        refuse(l, "the CBMC contract of %s", name);
        return true;
    }
    if (!LLVMIsDeclaration(function) && !module_of(l->linker, function).is_model)
        return false;
    note_use(l, name);
    bool is_assumption = is_listed(name, assumptions);
    if (!LLVMGetNumArgOperands(call) || (!is_assumption && !is_listed(name, assertions)))
        return false;
    define(l, call);
    if (is_assumption)
        ir_emit_primitive(&l->builder, IR_PRIMITIVE_ASSUME, (ir_operand[]){truth_of(l, call)}, 0);
    else
        lower_assertion(l, call, function);
    return true;
}

static LLVMTypeRef result_in_memory(LLVMValueRef function)
{
    LLVMAttributeRef attribute = LLVMGetEnumAttributeAtIndex(function, 1, attribute_kind("sret"));
    return attribute ? LLVMGetTypeAttributeValue(attribute) : NULL;
}

static void return_inputs(lowering *l, lowered *result)
{
    ir_builder *b = &l->builder;
    const ir_type *type = b->function->type ? b->function->type->target : NULL;
    LLVMTypeRef in_memory = result_in_memory(l->function);
    if (in_memory) {
        ir_operand range[] = {ir_register_operand(0, l->pointer_width),
                              ir_constant(l->pointer_width, size_of(l->linker, in_memory))};
        ir_emit_primitive(b, IR_PRIMITIVE_FILL_ARBITRARY, range, 0);
    }
    for (uint32_t i = 0; i < result->count; i++) {
        unsigned width = result->parts[i].width;
        ir_operand operands[] = {ir_add_string(b->program, b->function->name),
                                 ir_constant(32, width),
                                 ir_constant(32, type ? type->is_signed : width == 32)};
        result->parts[i] = resize(l, ir_emit_primitive(b, IR_PRIMITIVE_INPUT, operands, 64), width);
    }
    ir_emit_return(b, result->parts, result->count);
}

static ir_operand emit_application(lowering *l, uint32_t position, ir_operand so_far,
                                   ir_operand argument)
{
    ir_operand operands[] = {ir_constant(32, l->builder.function->index), ir_constant(32, position),
                             so_far, argument};
    return ir_emit_primitive(&l->builder, IR_PRIMITIVE_UNINTERPRETED, operands, 64);
}

static bool passes_memory(LLVMValueRef function)
{
    for (unsigned i = 0; i < LLVMCountParams(function); i++)
        if (by_value_type(function, i))
            return true;
    return result_in_memory(function);
}

static void return_uninterpreted(lowering *l, lowered *result)
{
    ir_builder *b = &l->builder;
    uint32_t count = b->function->parameter_count;
    if (passes_memory(l->function) || count > MOST_UNINTERPRETED_ARGUMENTS ||
        result->count > MOST_UNINTERPRETED_RESULTS) {
        ir_emit_unsupported(b, "an uninterpreted function of large structs is not supported");
        return;
    }
    ir_operand last = ir_constant(64, 0), so_far = last;
    for (uint32_t i = 0; i < count; i++) {
        last = ir_register_operand(i, b->registers.items[i].width);
        so_far = i + 1 < count ? emit_application(l, i, so_far, last) : so_far;
    }
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] =
            resize(l, emit_application(l, count + i, so_far, last), result->parts[i].width);
    ir_emit_return(b, result->parts, result->count);
}

void define_harness_function(lowering *l)
{
    const char *name = l->builder.function->name;
    if (l->linker->platform->models || ir_block_is_ended(&l->builder) ||
        (!is_nondeterministic(name) && !is_reserved(name)))
        return;
    lowered *result = new_value(l, LLVMGetReturnType(LLVMGlobalGetValueType(l->function)));
    if (is_nondeterministic(name))
        return_inputs(l, result);
    else if (has_prefix(name, "__CPROVER_uninterpreted_"))
        return_uninterpreted(l, result);
    else
        ir_emit_unsupported(&l->builder,
                            arena_format(&l->builder.program->arena, "%s is not supported", name));
}
