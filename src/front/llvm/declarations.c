/* Functions without a body. All that is known of one is its declaration, so this records what that
 * says about each parameter and the result. */
#include "front/llvm/harness/builtins.h"
#include "front/llvm/lower.h"

enum { MOST_FLAGGED_PARAMETERS = 64 };

unsigned attribute_kind(const char *name)
{
    return LLVMGetEnumAttributeKindForName(name, strlen(name));
}

bool find_primitive(LLVMValueRef function, ir_primitive *primitive)
{
    const char *name = symbol_name(function);
    if (!LLVMIsAFunction(function) || !LLVMIsDeclaration(function) ||
        !has_prefix(name, "memprove_"))
        return false;
    for (*primitive = 0; *primitive < IR_PRIMITIVE_COUNT; ++*primitive)
        if (strcmp(name + strlen("memprove_"), ir_primitive_name(*primitive)) == 0)
            return true;
    return false;
}

bool lacks_prototype(LLVMValueRef function)
{
    return LLVMIsDeclaration(function) && !LLVMCountParams(function) &&
           LLVMIsFunctionVarArg(LLVMGlobalGetValueType(function));
}

/* A call that shows the parameters of a function that has no prototype. */
static LLVMValueRef example_call(LLVMValueRef function)
{
    for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use))
        if (LLVMIsACallInst(LLVMGetUser(use)) && LLVMGetCalledValue(LLVMGetUser(use)) == function)
            return LLVMGetUser(use);
    return NULL;
}

static bool has_attribute(LLVMValueRef function, unsigned index, const char *name)
{
    return LLVMGetEnumAttributeAtIndex(function, index, attribute_kind(name));
}

/* Whether the memory attribute, which holds two bits for each kind of place, forbids writing. */
static bool never_writes(LLVMValueRef function)
{
    enum { WRITE_BITS = 0x2a };
    LLVMAttributeRef effects =
        LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, attribute_kind("memory"));
    return effects && !(LLVMGetEnumAttributeValue(effects) & WRITE_BITS);
}

static void declare_parameter(lowering *l, unsigned index, LLVMTypeRef type, const ir_type *source)
{
    ir_function *function = l->builder.function;
    const shape *shape = shape_of(l->linker, type);
    if (LLVMGetTypeKind(type) == LLVMPointerTypeKind &&
        function->parameter_count < MOST_FLAGGED_PARAMETERS) {
        uint64_t bit = (uint64_t)1 << function->parameter_count;
        function->pointer_parameters |= bit;
        if (!(source && source->target_is_const) && !never_writes(l->function) &&
            !has_attribute(l->function, index + 1, "readonly"))
            function->writable_parameters |= bit;
    }
    for (uint32_t i = 0; i < shape->count; i++)
        ir_add_parameter(&l->builder, NULL, source, shape->parts[i].width);
}

/* Structs in registers or returned in memory keep the source's parameters from lining up. */
static bool matches_source(const ir_type *signature, unsigned count)
{
    if (!signature || signature->member_count != count)
        return false;
    for (unsigned i = 0; i < count; i++)
        if (signature->members[i].type->kind > IR_TYPE_POINTER)
            return false;
    return true;
}

static void wrap_primitive(lowering *l, ir_primitive primitive, const shape *result)
{
    ir_builder *builder = &l->builder;
    if (builder->registers.count != ir_primitive_operand_count(primitive) || result->count > 1) {
        ir_emit_unsupported(builder, "a declaration that does not match memprove.h");
        return;
    }
    ir_operand *operands = arena_array(&l->scratch, ir_operand, builder->registers.count + 1);
    for (uint32_t i = 0; i < builder->registers.count; i++)
        operands[i] = ir_register_operand(i, builder->registers.items[i].width);
    ir_operand value =
        ir_emit_primitive(builder, primitive, operands, result->count ? result->parts->width : 0);
    ir_emit_return(builder, &value, result->count);
    builder->function->is_model = true;
}

void lower_declaration(lowering *l)
{
    ir_function *function = l->builder.function;
    LLVMValueRef call = lacks_prototype(l->function) ? example_call(l->function) : NULL;
    unsigned count = call ? LLVMGetNumArgOperands(call) : LLVMCountParams(l->function);
    bool is_typed = matches_source(function->type, count);
    for (unsigned i = 0; i < count; i++)
        declare_parameter(l, i,
                          LLVMTypeOf(call ? LLVMGetOperand(call, i) : LLVMGetParam(l->function, i)),
                          is_typed ? function->type->members[i].type : NULL);
    LLVMTypeRef result = LLVMGetReturnType(LLVMGlobalGetValueType(l->function));
    function->returns_pointer = LLVMGetTypeKind(result) == LLVMPointerTypeKind;
    function->never_returns = has_attribute(l->function, LLVMAttributeFunctionIndex, "noreturn");
    ir_primitive primitive;
    if (find_primitive(l->function, &primitive))
        wrap_primitive(l, primitive, shape_of(l->linker, result));
    else if (has_attribute(l->function, LLVMAttributeFunctionIndex, "returns_twice"))
        ir_emit_unsupported(&l->builder, arena_format(&l->linker->program->arena,
                                                      "%s, which returns twice", function->name));
    define_harness_function(l);
    function->is_model |= ir_block_is_ended(&l->builder);
}
