/* Functions without a body. All that is known of one is its declaration, so this records what that
 * says about each parameter and the result. */
#include "front/llvm/harness/builtins.h"
#include "front/llvm/lower.h"
#include "front/llvm/prototypes.h"

#include <dlfcn.h>

enum { MOST_FLAGGED_PARAMETERS = 64 };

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

static void declare_parameter(lowering *l, unsigned index, LLVMTypeRef type, const ir_type *source)
{
    ir_function *function = l->builder.function;
    const shape *shape = shape_of(l->linker, type);
    if (LLVMGetTypeKind(type) == LLVMPointerTypeKind &&
        function->parameter_count < MOST_FLAGGED_PARAMETERS) {
        uint64_t bit = (uint64_t)1 << function->parameter_count;
        function->pointer_parameters |= bit;
        if (!(source && source->target_is_const) && !function->promises.is_pure &&
            !has_attribute(l->function, index + 1, "readonly"))
            function->writable_parameters |= bit;
    }
    for (uint32_t i = 0; i < shape->count; i++)
        ir_add_parameter(&l->builder, NULL, source, shape->parts[i].width);
}

/* How many parameters clang has put before the source's, or IR_NONE if they do not line up, as when
 * a struct is passed in two registers. */
static uint32_t hidden_parameters(const lowering *l, unsigned count)
{
    const ir_type *signature = l->builder.function->type;
    uint32_t hidden = count && has_attribute(l->function, 1, "sret");
    if (!signature || signature->member_count + hidden != count)
        return IR_NONE;
    for (unsigned i = hidden; i < MIN(count, LLVMCountParams(l->function)); i++) {
        ir_type_kind kind = signature->members[i - hidden].type->kind;
        bool is_pointer =
            LLVMGetTypeKind(LLVMTypeOf(LLVMGetParam(l->function, i))) == LLVMPointerTypeKind;
        if (kind <= IR_TYPE_POINTER && is_pointer != (kind == IR_TYPE_POINTER))
            return IR_NONE;
    }
    return hidden;
}

static void declare_parameters(lowering *l)
{
    ir_function *function = l->builder.function;
    LLVMValueRef call = lacks_prototype(l->function) ? example_call(l->function) : NULL;
    unsigned count = call ? LLVMGetNumArgOperands(call) : LLVMCountParams(l->function);
    uint32_t hidden = hidden_parameters(l, count);
    for (unsigned i = 0; i < count; i++) {
        const ir_type *type = i >= hidden ? function->type->members[i - hidden].type : NULL;
        declare_parameter(l, i,
                          LLVMTypeOf(call ? LLVMGetOperand(call, i) : LLVMGetParam(l->function, i)),
                          type && type->kind <= IR_TYPE_POINTER ? type : NULL);
    }
    ir_promises *promises = &function->promises;
    if (hidden || function->parameter_count != count) {
        promises->extents = NULL;
        promises->nonnull_parameters = promises->size_parameters[0] = 0;
    }
    promises->nonnull_parameters &= function->pointer_parameters;
}

static bool is_in_library(const char *library, const char *name)
{
    void *handle = dlopen(library, RTLD_LAZY | RTLD_NOLOAD);
    bool is_found = handle && dlsym(handle, name);
    if (handle)
        dlclose(handle);
    return is_found;
}

/* What such a function does with a pointer is documented, so no user would accept a guess. */
static bool needs_model(const lowering *l)
{
    const ir_function *function = l->builder.function;
    bool has_pointers = function->pointer_parameters || function->returns_pointer ||
                        (LLVMIsFunctionVarArg(LLVMGlobalGetValueType(l->function)) &&
                         !lacks_prototype(l->function));
    return l->linker->program->has_c_library && has_pointers &&
           (is_in_library("libc.so.6", function->name) ||
            is_in_library("libm.so.6", function->name));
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
    function->promises = read_promises(l->linker, l->function);
    declare_parameters(l);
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
    if (!ir_block_is_ended(&l->builder) && needs_model(l))
        ir_emit_unsupported(
            &l->builder,
            arena_format(&l->linker->program->arena,
                         "`%s` of the C library has no model; define one in a file of your own",
                         function->name));
    function->is_model |= ir_block_is_ended(&l->builder);
}
