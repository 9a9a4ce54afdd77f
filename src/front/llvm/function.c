/* Blocks and the jumps between them. A block is lowered only after one that jumps to it, so every
 * value is defined before its uses, and code behind a constant condition is never looked at. */
#include "front/llvm/lower.h"
#include "front/llvm/models.h"
#include "ir/simplify.h"

static uint32_t successor(lowering *l, LLVMValueRef jump, unsigned index)
{
    return lower_edge(l, LLVMGetInstructionParent(jump), LLVMGetSuccessor(jump, index));
}

static bool fails_build(const lowering *l, LLVMBasicBlockRef block)
{
    const char *prefixes = l->linker->platform->build_failures;
    LLVMValueRef call = prefixes ? LLVMIsACallInst(LLVMGetFirstInstruction(block)) : NULL;
    return call && LLVMIsAFunction(LLVMGetCalledValue(call)) &&
           has_listed_prefix(symbol_name(LLVMGetCalledValue(call)), prefixes, strncmp);
}

static void lower_branch(lowering *l, LLVMValueRef branch)
{
    if (!LLVMIsConditional(branch)) {
        ir_emit_jump(&l->builder, successor(l, branch, 0));
        return;
    }
    for (unsigned side = 0; side < 2; side++)
        if (fails_build(l, LLVMGetSuccessor(branch, side))) {
            ir_emit_jump(&l->builder, successor(l, branch, !side));
            return;
        }
    const lowered *condition = value_of(l, LLVMGetCondition(branch));
    bool is_opposite = condition->bit && condition->is_opposite;
    condition = condition->bit ? condition->bit : condition;
    if (condition->parts[0].kind == IR_CONSTANT) {
        ir_emit_jump(&l->builder, successor(l, branch, condition->parts[0].value == is_opposite));
        return;
    }
    uint32_t targets[] = {successor(l, branch, 0), 0};
    targets[1] = successor(l, branch, 1);
    ir_emit_branch(&l->builder, condition->parts[0], targets[is_opposite], targets[!is_opposite]);
    ir_last_instruction(&l->builder)->text = kept_text(l, condition->source);
}

/* Goes to a successor if the bit is set, and else on in a new block. */
static void lower_case(lowering *l, LLVMValueRef jump, unsigned index, ir_operand matches,
                       description condition)
{
    if (matches.kind == IR_CONSTANT) {
        if (matches.value)
            ir_emit_jump(&l->builder, successor(l, jump, index));
        return;
    }
    uint32_t target = successor(l, jump, index), next = ir_add_block(&l->builder);
    ir_emit_branch(&l->builder, matches, target, next);
    ir_last_instruction(&l->builder)->text = kept_text(l, condition);
    l->builder.block = next;
}

static void lower_switch(lowering *l, LLVMValueRef jump)
{
    const lowered *value = operand_of(l, jump, 0);
    for (unsigned i = 1; i < LLVMGetNumSuccessors(jump) && !ir_block_is_ended(&l->builder); i++) {
        const lowered *label = operand_of(l, jump, 2 * i);
        lower_case(l, jump, i, wide_compare(l, IR_EQUAL, value, label),
                   describe_binary(l, value->source, "==", label->source));
    }
    if (!ir_block_is_ended(&l->builder))
        ir_emit_jump(&l->builder, successor(l, jump, 0));
}

static void lower_computed_jump(lowering *l, LLVMValueRef jump)
{
    ir_operand address = scalar_of(l, jump, 0);
    for (unsigned i = 0; i < LLVMGetNumSuccessors(jump) && !ir_block_is_ended(&l->builder); i++) {
        ir_operand label = label_address(l->linker, LLVMGetSuccessor(jump, i));
        lower_case(l, jump, i, binary(l, IR_EQUAL, address, label), (description){0});
    }
    if (!ir_block_is_ended(&l->builder))
        refuse(l, "a computed goto to an address that is none of the function's labels");
}

static void lower_return(lowering *l, LLVMValueRef instruction)
{
    const lowered *value = LLVMGetNumOperands(instruction) ? operand_of(l, instruction, 0) : NULL;
    if (!l->refusal)
        ir_emit_return(&l->builder, value ? value->parts : NULL, value ? value->count : 0);
}

/* Nothing in C unwinds, so a call that might simply goes on. */
static void lower_invoke(lowering *l, LLVMValueRef call)
{
    lower_call(l, call);
    if (!l->refusal && !ir_block_is_ended(&l->builder))
        ir_emit_jump(&l->builder, successor(l, call, 0));
}

static bool never_returns(LLVMValueRef call)
{
    unsigned kind = attribute_kind("noreturn");
    LLVMValueRef callee = LLVMIsAFunction(LLVMGetCalledValue(call));
    return LLVMGetCallSiteEnumAttribute(call, LLVMAttributeFunctionIndex, kind) ||
           (callee && LLVMGetEnumAttributeAtIndex(callee, LLVMAttributeFunctionIndex, kind));
}

/* Clang also writes this after a call that does not return, and where its own jumps cannot lead.
 * After inline assembly, it says that the assembly does not come back. */
static void lower_unreachable(lowering *l, LLVMValueRef instruction)
{
    LLVMValueRef call = LLVMGetPreviousInstruction(instruction);
    call = call ? LLVMIsACallInst(call) : NULL;
    ir_emit_unreachable(&l->builder);
    if (LLVMGetDebugLocLine(instruction) && !l->builder.function->is_model &&
        !(call && (never_returns(call) || LLVMIsAInlineAsm(LLVMGetCalledValue(call)))))
        ir_last_instruction(&l->builder)->text =
            "`__builtin_unreachable` is reached, after which the program may do anything";
}

static bool lower_terminator(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    if (opcode == LLVMRet)
        lower_return(l, instruction);
    else if (opcode == LLVMBr)
        lower_branch(l, instruction);
    else if (opcode == LLVMSwitch)
        lower_switch(l, instruction);
    else if (opcode == LLVMIndirectBr)
        lower_computed_jump(l, instruction);
    else if (opcode == LLVMInvoke || opcode == LLVMCallBr)
        lower_invoke(l, instruction);
    else if (opcode == LLVMUnreachable)
        lower_unreachable(l, instruction);
    else
        return false;
    return true;
}

static void lower_operation(lowering *l, LLVMValueRef instruction, LLVMOpcode opcode)
{
    if ((opcode >= LLVMAdd && opcode <= LLVMXor) || opcode == LLVMFNeg) {
        lower_arithmetic(l, instruction, opcode);
    } else if ((opcode >= LLVMTrunc && opcode <= LLVMBitCast) || opcode == LLVMAddrSpaceCast) {
        lower_cast(l, instruction, opcode);
    } else if (opcode == LLVMICmp || opcode == LLVMFCmp) {
        lower_comparison(l, instruction, opcode);
    } else if (opcode >= LLVMExtractElement && opcode <= LLVMInsertValue) {
        lower_aggregate_access(l, instruction, opcode);
    } else if (opcode == LLVMAtomicCmpXchg || opcode == LLVMAtomicRMW) {
        lower_atomic(l, instruction, opcode);
    } else if (opcode == LLVMAlloca) {
        lower_alloca(l, instruction);
    } else if (opcode == LLVMLoad) {
        lower_load(l, instruction);
    } else if (opcode == LLVMStore) {
        lower_store(l, instruction);
    } else if (opcode == LLVMGetElementPtr) {
        lower_address(l, instruction);
    } else if (opcode == LLVMSelect) {
        lower_select(l, instruction);
    } else if (opcode == LLVMCall) {
        lower_call(l, instruction);
    } else if (opcode == LLVMFreeze) {
        const lowered *value = operand_of(l, instruction, 0);
        lowered *result = define(l, instruction);
        for (uint32_t i = 0; i < result->count; i++) {
            result->parts[i] = ir_add_temporary(&l->builder, value->parts[i].width);
            ir_emit_move(&l->builder, result->parts[i], value->parts[i]);
        }
    } else if (opcode == LLVMPHI) {
        const lowered *phi = phi_of(l, instruction);
        for (uint32_t i = 0; i < phi->count; i++)
            ir_emit_move(&l->builder, phi->parts[i], phi->incoming[i]);
    } else if (opcode != LLVMFence && !lower_terminator(l, instruction, opcode)) {
        refuse(l, "%s", opcode == LLVMVAArg ? "va_arg on this target" : "exception handling");
    }
}

static void lower_block(lowering *l, LLVMBasicBlockRef block)
{
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
        ir_location location = debug_location(&l->linker->debug, l->directory, at);
        if (location.line && !has_prefix(intrinsic_name(at), "llvm.dbg."))
            l->builder.location = location;
        if (shape_of(l->linker, LLVMTypeOf(at))->is_supported)
            lower_operation(l, at, LLVMGetInstructionOpcode(at));
        else
            refuse(l, "a value that does not fit in %d registers", MOST_PARTS);
        if (l->refusal) {
            if (ir_block_is_ended(&l->builder))
                l->builder.blocks.items[l->builder.block].count--;
            ir_emit_unsupported(&l->builder, l->refusal);
            l->refusal = NULL;
        }
        if (ir_block_is_ended(&l->builder))
            return;
    }
}

static ir_location first_location(lowering *l, LLVMBasicBlockRef block)
{
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
        ir_location location = debug_location(&l->linker->debug, l->directory, at);
        if (location.line)
            return location;
    }
    return l->builder.function->location;
}

static void lower_body(lowering *l)
{
    lower_parameters(l);
    ir_emit_jump(&l->builder, block_of(l, LLVMGetEntryBasicBlock(l->function)));
    for (uint32_t i = 0; i < l->queue.count; i++) {
        LLVMBasicBlockRef block = l->queue.items[i];
        l->builder.block = block_of(l, block);
        l->builder.location = i ? first_location(l, block) : l->builder.function->location;
        lower_block(l, block);
    }
    ir_simplify(&l->builder);
}

static void lower_missing_body(lowering *l)
{
    const char *reason = why_model_is_withheld(l->linker, l->builder.function->name);
    if (!reason) {
        lower_declaration(l);
        return;
    }
    ir_emit_unsupported(&l->builder, reason);
    l->builder.function->is_model = true;
}

void lower_function(linker *linker, LLVMValueRef source, ir_function *function)
{
    lowering l = {.linker = linker,
                  .function = source,
                  .directory = module_of(linker, source).directory,
                  .pointer_width = linker->program->pointer_width,
                  .lower_expression = lower_operation};
    ir_begin_body(&l.builder, linker->program, function);
    if (!LLVMIsAFunction(source))
        ir_emit_unsupported(&l.builder, "a function that is chosen when the program is loaded");
    else if (LLVMIsDeclaration(source))
        lower_missing_body(&l);
    else
        lower_body(&l);
    ir_end_body(&l.builder);
    map_free(&l.values);
    map_free(&l.blocks);
    map_free(&l.variables);
    vec_free(&l.queue);
    arena_free(&l.scratch);
}
