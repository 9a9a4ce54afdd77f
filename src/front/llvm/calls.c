/* Calls. Most become an IR_CALL whose operands are the parts of the arguments; those of primitives,
 * intrinsics and inline assembly become what they mean. */
#include "front/llvm/harness/builtins.h"
#include "front/llvm/lower.h"
#include "front/llvm/prototypes.h"

typedef VEC(ir_operand) operand_list;

static void lower_primitive(lowering *l, LLVMValueRef call, ir_primitive primitive)
{
    enum { MOST_OPERANDS = 5 };
    ir_operand operands[MOST_OPERANDS];
    uint32_t count = ir_primitive_operand_count(primitive);
    lowered *result = define(l, call);
    if (LLVMGetNumArgOperands(call) != count || result->count > 1) {
        refuse(l, "a call of memprove_%s that does not match memprove.h",
               ir_primitive_name(primitive));
        return;
    }
    for (uint32_t i = 0; i < count; i++)
        operands[i] = scalar_of(l, call, i);
    result->parts[0] = ir_emit_primitive(&l->builder, primitive, operands,
                                         result->count ? result->parts[0].width : 0);
}

/* The callee's own type decides, since a call without a prototype claims to be variadic. */
static unsigned fixed_argument_count(LLVMValueRef call, LLVMValueRef function)
{
    LLVMTypeRef type =
        function ? LLVMGlobalGetValueType(function) : LLVMGetCalledFunctionType(call);
    if (!LLVMIsFunctionVarArg(type) || (function && lacks_prototype(function)))
        return IR_NONE;
    return LLVMCountParamTypes(type);
}

/* A function without a body that is declared to print does with its arguments what printf does. */
static void check_format(lowering *l, LLVMValueRef call, LLVMValueRef function, ir_operand pack)
{
    uint32_t format = function && LLVMIsDeclaration(function)
                          ? read_promises(l->linker, function).format_parameter
                          : 0;
    LLVMValueRef check = format && format <= LLVMCountParams(function)
                             ? find_definition(l->linker, "__memprove_check_format")
                             : NULL;
    if (!check ||
        LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(call, format - 1))) != LLVMPointerTypeKind)
        return;
    ir_operand operands[] = {symbol_address(l->linker, check), scalar_of(l, call, format - 1),
                             pack};
    ir_emit(&l->builder, IR_CALL, NULL, 0, operands, COUNT_OF(operands))->is_variadic = true;
}

/* The function's type, as the pointer that is called is declared. */
static const ir_type *called_type(description pointer)
{
    const ir_type *type =
        pointer.type && pointer.type->kind == IR_TYPE_POINTER ? pointer.type->target : NULL;
    return type && type->kind == IR_TYPE_FUNCTION ? type : NULL;
}

static void lower_ordinary_call(lowering *l, LLVMValueRef call, LLVMValueRef function)
{
    operand_list operands = {0};
    const lowered *pointer = value_of(l, LLVMGetCalledValue(call));
    ir_operand callee = pointer->parts[0];
    vec_push(&operands, callee);
    unsigned fixed = fixed_argument_count(call, function);
    for (unsigned i = 0; i < MIN(fixed, LLVMGetNumArgOperands(call)); i++) {
        const lowered *argument = operand_of(l, call, i);
        for (uint32_t part = 0; part < argument->count; part++)
            vec_push(&operands, argument->parts[part]);
    }
    if (fixed != IR_NONE) {
        vec_push(&operands, pack_arguments(l, call, fixed));
        check_format(l, call, function, vec_last(&operands));
    }
    const ir_function *known =
        callee.kind == IR_FUNCTION ? l->linker->program->functions.items[callee.index] : NULL;
    lowered *result = define(l, call);
    result->source = describe_call(l, call, known, pointer->source);
    for (uint32_t i = 0; i < result->count; i++)
        result->parts[i] = ir_add_temporary(&l->builder, result->parts[i].width);
    ir_instruction *emitted =
        ir_emit(&l->builder, IR_CALL, result->parts, result->count, operands.items, operands.count);
    emitted->is_variadic = fixed != IR_NONE;
    if (!known) {
        emitted->text = kept_text(l, value_of(l, LLVMGetCalledValue(call))->source);
        emitted->type = called_type(value_of(l, LLVMGetCalledValue(call))->source);
    } else if (strcmp(name_as_called(call, known), known->name) != 0) {
        emitted->text = arena_string(&l->linker->program->arena, name_as_called(call, known));
    }
    if (fixed != IR_NONE)
        ir_emit(&l->builder, IR_RELEASE, NULL, 0, &vec_last(&operands), 1);
    vec_free(&operands);
}

static bool is_query(const lowering *l, LLVMValueRef function)
{
    const char *names = l->linker->queries.names;
    return names && l->builder.function->is_model && is_listed(symbol_name(function), names);
}

static void lower_query(lowering *l, LLVMValueRef call, LLVMValueRef function)
{
    query asked = {.name = symbol_name(function)};
    for (unsigned i = 0; i < LLVMGetNumArgOperands(call); i++) {
        LLVMValueRef global = LLVMIsAGlobalVariable(LLVMGetOperand(call, i));
        LLVMValueRef contents =
            global && LLVMIsGlobalConstant(global) ? LLVMGetInitializer(global) : NULL;
        size_t length = 0;
        if (contents && LLVMIsAConstantDataArray(contents) && LLVMIsConstantString(contents))
            asked.literal = LLVMGetAsString(contents, &length);
        else
            asked.operand = scalar_of(l, call, i);
    }
    const query_handler *handler = &l->linker->queries;
    ir_operand result = handler->answer(handler->context, &l->builder, asked);
    if (result.kind != IR_ABSENT)
        define_scalar(l, call, result);
}

void lower_call(lowering *l, LLVMValueRef call)
{
    LLVMValueRef callee = LLVMGetCalledValue(call);
    ir_primitive primitive;
    if (LLVMIsAInlineAsm(callee)) {
        lower_assembly(l, call);
        return;
    }
    if (*intrinsic_name(call)) {
        lower_intrinsic(l, call, callee);
        return;
    }
    LLVMValueRef function =
        LLVMIsAGlobalValue(callee) ? LLVMIsAFunction(resolve_symbol(l->linker, callee)) : NULL;
    if (function && is_query(l, function)) {
        lower_query(l, call, function);
        return;
    }
    if (function &&
        (lower_harness_call(l, call, function) || lower_float_call(l, call, symbol_name(function))))
        return;
    if (function && find_primitive(function, &primitive))
        lower_primitive(l, call, primitive);
    else
        lower_ordinary_call(l, call, function);
}
