/* The edges between blocks. LLVM picks a phi's value by the block that came before, and the IR
 * has no phis. So an edge into a block with phis becomes a block of its own, which moves each
 * value into place. */
#include "front/llvm/lower.h"

uint32_t block_of(lowering *l, LLVMBasicBlockRef block)
{
    uint64_t *slot = map_slot(&l->blocks, (uintptr_t)block);
    if (!*slot) {
        *slot = (uint64_t)ir_add_block(&l->builder) + 1;
        vec_push(&l->queue, block);
    }
    return (uint32_t)*slot - 1;
}

lowered *phi_of(lowering *l, LLVMValueRef phi)
{
    lowered *value = map_get_pointer(&l->values, (uintptr_t)phi);
    if (value)
        return value;
    value = define(l, phi);
    value->incoming = arena_array(&l->scratch, ir_operand, value->count + 1);
    for (uint32_t i = 0; i < value->count; i++) {
        value->incoming[i] = ir_add_temporary(&l->builder, value->parts[i].width);
        value->parts[i] = ir_add_temporary(&l->builder, value->parts[i].width);
    }
    return value;
}

static LLVMValueRef incoming_value(LLVMValueRef phi, LLVMBasicBlockRef from)
{
    unsigned i = 0;
    while (i + 1 < LLVMCountIncoming(phi) && LLVMGetIncomingBlock(phi, i) != from)
        i++;
    return LLVMGetIncomingValue(phi, i);
}

/* All phis of a block take their values at once, so an edge writes registers of its own. */
uint32_t lower_edge(lowering *l, LLVMBasicBlockRef from, LLVMBasicBlockRef to)
{
    uint32_t target = block_of(l, to);
    LLVMValueRef phi = LLVMGetFirstInstruction(to);
    if (!LLVMIsAPHINode(phi))
        return target;
    uint32_t current = l->builder.block, edge = ir_add_block(&l->builder);
    const char *earlier_refusal = l->refusal;
    l->builder.block = edge;
    for (; LLVMIsAPHINode(phi); phi = LLVMGetNextInstruction(phi)) {
        const lowered *value = value_of(l, incoming_value(phi, from));
        const lowered *result = phi_of(l, phi);
        for (uint32_t i = 0; i < result->count; i++)
            ir_emit_move(&l->builder, result->incoming[i], value->parts[i]);
    }
    if (l->refusal)
        ir_emit_unsupported(&l->builder, l->refusal);
    else
        ir_emit_jump(&l->builder, target);
    l->refusal = earlier_refusal;
    l->builder.block = current;
    return edge;
}
