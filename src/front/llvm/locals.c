/* Parameters and local variables. Clang gives each a stack slot; one that is only loaded and stored
 * whole becomes a register. A slot that the debug information does not describe is the compiler's
 * own, such as the result, and becomes a temporary. */
#include "front/llvm/lower.h"

#include <limits.h>
#include <llvm-c/DebugInfo.h>

/* Equal signatures are one type, so the names need a copy. NULL for a function that needs none. */
static ir_member *own_parameters(lowering *l)
{
    ir_function *function = l->builder.function;
    if (!function->type || function->is_model)
        return NULL;
    arena *arena = &l->linker->program->arena;
    ir_type *type = arena_copy(arena, function->type, sizeof *type);
    ir_member *parameters =
        arena_copy(arena, type->members, type->member_count * sizeof(ir_member));
    type->members = parameters;
    function->type = type;
    return parameters;
}

static void name_parameter(lowering *l, ir_member *parameters, uint32_t index, LLVMMetadataRef node)
{
    debug_variable variable = debug_local(&l->linker->debug, l->directory, node);
    parameters[index].name = variable.name;
    if (variable.type && strcmp(variable.type->name, parameters[index].type->name) == 0)
        parameters[index].type = variable.type; /* signatures do not tell enumerations apart */
    ir_function *function = l->builder.function;
    uint64_t bit = index < sizeof bit * CHAR_BIT ? UINT64_C(1) << index : 0;
    if (debug_is_restrict(&l->linker->debug, node))
        function->promises.restrict_parameters |= bit;
    if (LLVMCountParams(l->function) == function->type->member_count &&
        LLVMGetEnumAttributeAtIndex(l->function, index + 1, attribute_kind("nonnull")))
        function->promises.nonnull_parameters |= bit;
}

/* Clang describes the parameters first, in their order. */
static void survey_function(lowering *l)
{
    ir_member *parameters = own_parameters(l);
    uint32_t named = 0;
    for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(l->function); block;
         block = LLVMGetNextBasicBlock(block)) {
        for (LLVMValueRef at = LLVMGetFirstInstruction(block); at;
             at = LLVMGetNextInstruction(at)) {
            l->has_computed_jumps |= LLVMIsAIndirectBrInst(at) || LLVMIsACallBrInst(at);
            if (strcmp(intrinsic_name(at), "llvm.dbg.declare") != 0 ||
                !LLVMIsAValueAsMetadata(LLVMGetOperand(at, 0)))
                continue;
            LLVMValueRef address;
            LLVMGetMDNodeOperands(LLVMGetOperand(at, 0), &address);
            LLVMMetadataRef node = LLVMValueAsMetadata(LLVMGetOperand(at, 1));
            map_put_pointer(&l->variables, (uintptr_t)address, node);
            if (parameters && named < l->builder.function->type->member_count)
                name_parameter(l, parameters, named++, node);
        }
    }
}

static debug_variable variable_at(lowering *l, LLVMValueRef address)
{
    debug_variable variable = debug_local(&l->linker->debug, l->directory,
                                          map_get_pointer(&l->variables, (uintptr_t)address));
    /* Without descriptions, any slot may be a variable, which keeps its block from leaking. */
    if (!l->variables.count && !LLVMGetSubprogram(l->function)) {
        const char *name = symbol_name(address);
        variable.name = arena_string(&l->linker->program->arena, *name ? name : "local");
    }
    return variable;
}

static bool is_single(LLVMValueRef alloca)
{
    LLVMValueRef count = LLVMGetOperand(alloca, 0);
    return LLVMIsAConstantInt(count) && LLVMConstIntGetZExtValue(count) == 1;
}

static bool is_static(const lowering *l, LLVMValueRef alloca)
{
    return LLVMGetInstructionParent(alloca) == LLVMGetEntryBasicBlock(l->function) &&
           is_single(alloca);
}

static bool can_promote(lowering *l, LLVMValueRef alloca)
{
    LLVMTypeRef type = LLVMGetAllocatedType(alloca);
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (!is_static(l, alloca) || !shape_of(l->linker, type)->count || kind == LLVMStructTypeKind ||
        kind == LLVMArrayTypeKind)
        return false;
    for (LLVMUseRef use = LLVMGetFirstUse(alloca); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        LLVMValueRef moved =
            LLVMIsAStoreInst(user) ? LLVMGetOperand(user, 0) : LLVMIsALoadInst(user);
        if (moved ? moved == alloca || LLVMTypeOf(moved) != type
                  : !has_prefix(intrinsic_name(user), "llvm.lifetime."))
            return false;
    }
    return true;
}

static lowered *define_promoted(lowering *l, LLVMValueRef alloca, debug_variable variable)
{
    lowered *local = new_value(l, LLVMGetAllocatedType(alloca));
    local->is_promoted = true;
    local->source = (description){variable.name, variable.type, true, false};
    define_copy(l, alloca, local);
    return local;
}

/* The slot that clang spills a parameter to, if that is all that it does with the parameter. */
static LLVMValueRef slot_of_parameter(const lowering *l, LLVMValueRef parameter)
{
    LLVMUseRef use = LLVMGetFirstUse(parameter);
    LLVMValueRef store = use && !LLVMGetNextUse(use) ? LLVMGetUser(use) : NULL;
    if (store && LLVMIsAZExtInst(store)) /* a _Bool */
        return slot_of_parameter(l, store);
    if (!store || !LLVMIsAStoreInst(store) || LLVMGetOperand(store, 0) != parameter ||
        LLVMGetInstructionParent(store) != LLVMGetEntryBasicBlock(l->function))
        return NULL;
    LLVMValueRef slot = LLVMIsAAllocaInst(LLVMGetOperand(store, 1));
    for (LLVMValueRef at = store; slot && (at = LLVMGetPreviousInstruction(at));)
        for (int i = 0; i < LLVMGetNumOperands(at); i++)
            if (LLVMGetOperand(at, (unsigned)i) == slot)
                return NULL;
    return slot;
}

static void add_parameter(lowering *l, LLVMValueRef parameter)
{
    LLVMValueRef slot = slot_of_parameter(l, parameter);
    debug_variable variable = slot ? variable_at(l, slot) : (debug_variable){0};
    bool is_variable = slot && variable.name && can_promote(l, slot) &&
                       LLVMGetAllocatedType(slot) == LLVMTypeOf(parameter);
    lowered *value = define(l, parameter);
    for (uint32_t i = 0; i < value->count; i++)
        value->parts[i] = ir_add_parameter(&l->builder, is_variable ? variable.name : NULL,
                                           variable.type, value->parts[i].width);
    if (is_variable)
        define_promoted(l, slot, variable)->parts = value->parts;
    variable = debug_local(&l->linker->debug, l->directory,
                           map_get_pointer(&l->variables, (uintptr_t)parameter));
    if (variable.name)
        value->source = (description){variable.name, variable.type, true, false};
}

static ir_operand allocate(lowering *l, ir_operand size, uint64_t alignment, description source)
{
    ir_operand address = ir_emit_allocate(&l->builder, size, MAX(alignment, 1));
    ir_last_instruction(&l->builder)->text = source.text;
    ir_last_instruction(&l->builder)->type = source.type;
    return address;
}

static void copy_by_value(lowering *l, LLVMValueRef parameter, LLVMTypeRef type)
{
    const lowered *original = value_of(l, parameter);
    ir_operand size = ir_constant(l->pointer_width, size_of(l->linker, type));
    ir_operand copy =
        allocate(l, size, LLVMABIAlignmentOfType(l->linker->layout, type), original->source);
    ir_emit_primitive(&l->builder, IR_PRIMITIVE_COPY,
                      (ir_operand[]){copy, original->parts[0], size}, 0);
    define_scalar(l, parameter, copy)->source = original->source;
}

void lower_parameters(lowering *l)
{
    survey_function(l);
    for (LLVMValueRef at = LLVMGetFirstParam(l->function); at; at = LLVMGetNextParam(at)) {
        if (!shape_of(l->linker, LLVMTypeOf(at))->is_supported)
            refuse(l, "a parameter that does not fit in %d registers", MOST_PARTS);
        add_parameter(l, at);
    }
    if (LLVMIsFunctionVarArg(LLVMGlobalGetValueType(l->function)))
        l->builder.function->variadic_register =
            ir_add_temporary(&l->builder, l->pointer_width).index;
    for (unsigned i = 0; i < LLVMCountParams(l->function); i++)
        if (by_value_type(l->function, i))
            copy_by_value(l, LLVMGetParam(l->function, i), by_value_type(l->function, i));
}

/* Clang begins a scope before it takes the address. An optimiser may have moved that earlier, to
 * the entry block; such an object lasts as long as the function. */
static bool follows_markers(const lowering *l, LLVMValueRef alloca)
{
    LLVMValueRef start = NULL;
    bool is_used_at_entry = false;
    LLVMBasicBlockRef entry = LLVMGetEntryBasicBlock(l->function);
    for (LLVMUseRef use = LLVMGetFirstUse(alloca); use; use = LLVMGetNextUse(use)) {
        LLVMValueRef user = LLVMGetUser(use);
        if (has_prefix(intrinsic_name(user), "llvm.lifetime.start"))
            start = user;
        else
            is_used_at_entry |= LLVMGetInstructionParent(user) == entry;
    }
    if (!start || LLVMGetInstructionParent(start) != entry)
        return start && !is_used_at_entry;
    for (LLVMValueRef at = start; (at = LLVMGetPreviousInstruction(at)) && at != alloca;)
        if (LLVMIsAGetElementPtrInst(at) && LLVMGetOperand(at, 0) == alloca)
            return false;
    return true;
}

static ir_operand allocate_slot(lowering *l, LLVMValueRef alloca, description source)
{
    return allocate(l, stack_array_size(l, alloca), LLVMGetAlignment(alloca), source);
}

void lower_alloca(lowering *l, LLVMValueRef alloca)
{
    if (map_get(&l->values, (uintptr_t)alloca))
        return;
    debug_variable variable = variable_at(l, alloca);
    if (can_promote(l, alloca)) {
        lowered *local = define_promoted(l, alloca, variable);
        bool is_own = variable.name && has_prefix(variable.name, "__vla_expr");
        for (uint32_t i = 0; i < local->count; i++)
            local->parts[i] = ir_add_variable(&l->builder, is_own ? NULL : variable.name,
                                              variable.type, local->parts[i].width);
        return;
    }
    lowered *local = define(l, alloca);
    local->source = (description){variable.name, variable.type, true, false};
    local->is_scoped = is_static(l, alloca) && follows_markers(l, alloca);
    if (local->is_scoped) {
        local->parts[0] = ir_add_temporary(&l->builder, l->pointer_width);
        return;
    }
    ir_location location = l->builder.location;
    if (variable.location.line)
        l->builder.location = variable.location;
    local->parts[0] = allocate_slot(l, alloca, local->source);
    l->builder.location = location;
}

/* Every way out of a scope but a computed jump passes its end, so its start has nothing to undo. */
void lower_scope_marker(lowering *l, LLVMValueRef address, bool is_start)
{
    const lowered *local = LLVMIsAAllocaInst(address) ? value_of(l, address) : NULL;
    if (local && local->is_promoted && (!is_start || l->has_computed_jumps)) {
        for (uint32_t i = 0; i < local->count; i++)
            ir_emit(&l->builder, IR_FORGET, &local->parts[i], 1, NULL, 0);
    } else if (local && local->is_scoped) {
        if (!is_start || l->has_computed_jumps)
            ir_emit(&l->builder, IR_RELEASE, NULL, 0, local->parts, 1);
        if (is_start) {
            allocate_slot(l, address, local->source);
            ir_last_instruction(&l->builder)->results[0] = local->parts[0];
        }
    }
}
