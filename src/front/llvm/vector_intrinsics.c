/* The vector built-ins whose results become indices, or that touch memory: those that gather the
 * lanes' signs into a mask, and loads and stores of only the lanes that a mask selects. Most other
 * SIMD functions of <immintrin.h> are plain vector code, and the rest give stand-ins. */
#include "front/llvm/lower.h"

static ir_operand top_bit(lowering *l, ir_operand lane)
{
    return lane.width == 1 ? lane : binary_with(l, IR_SIGNED_LESS, lane, 0);
}

static void lower_move_mask(lowering *l, LLVMValueRef call)
{
    const lowered *vector = operand_of(l, call, 0);
    lowered signs = {.parts = arena_array(&l->scratch, ir_operand, vector->count + 1),
                     .count = vector->count};
    for (uint32_t i = 0; i < signs.count; i++)
        signs.parts[i] = top_bit(l, vector->parts[i]);
    lowered *mask = define(l, call);
    repack(l, &signs, mask);
    /* This changes no bit, but makes the mask's range plain to see. */
    *mask->parts = binary_with(l, IR_AND, *mask->parts, ir_cut(UINT64_MAX, signs.count));
}

/* Goes on in a block that runs if the lane is selected. Returns the block to jump to after it. */
static uint32_t enter_lane(lowering *l, ir_operand mask)
{
    ir_operand is_selected = top_bit(l, mask);
    uint32_t selected = ir_add_block(&l->builder), after = ir_add_block(&l->builder);
    ir_emit_branch(&l->builder, is_selected, selected, after);
    ir_last_instruction(&l->builder)->text = "";
    l->builder.block = selected;
    return after;
}

static void leave_lane(lowering *l, uint32_t after)
{
    ir_emit_jump(&l->builder, after);
    l->builder.block = after;
}

static ir_operand lane_address(lowering *l, ir_operand start, uint32_t lane, unsigned width)
{
    return offset_address(l, start, (uint64_t)lane * width / 8, NULL);
}

static bool lower_masked_store(lowering *l, LLVMValueRef call, unsigned address_index,
                               unsigned value_index, unsigned mask_index)
{
    const lowered *value = operand_of(l, call, value_index),
                  *mask = operand_of(l, call, mask_index);
    ir_operand start = scalar_of(l, call, address_index);
    if (value->count != mask->count || value->parts->width % 8)
        return false;
    for (uint32_t i = 0; i < value->count; i++) {
        uint32_t after = enter_lane(l, mask->parts[i]);
        ir_emit_store(&l->builder, lane_address(l, start, i, value->parts[i].width),
                      value->parts[i]);
        leave_lane(l, after);
    }
    return true;
}

/* The other lanes come from `others`, or are 0 if that is NULL. */
static bool lower_masked_load(lowering *l, LLVMValueRef call, const lowered *mask,
                              const lowered *others)
{
    ir_operand start = scalar_of(l, call, 0);
    lowered *result = define(l, call);
    unsigned width = result->parts->width;
    if (result->count != mask->count || width % 8)
        return false;
    for (uint32_t i = 0; i < result->count; i++) {
        result->parts[i] = ir_add_temporary(&l->builder, width);
        ir_emit_move(&l->builder, result->parts[i],
                     others ? others->parts[i] : ir_constant(width, 0));
        uint32_t after = enter_lane(l, mask->parts[i]);
        ir_emit_move(&l->builder, result->parts[i],
                     ir_emit_load(&l->builder, lane_address(l, start, i, width), width));
        leave_lane(l, after);
    }
    return true;
}

bool lower_vector_intrinsic(lowering *l, LLVMValueRef call, const char *name)
{
    bool is_avx = has_prefix(name, "x86.avx.") || has_prefix(name, "x86.avx2.");
    if (is_listed(name, "x86.sse2.maskmov.dqu"))
        return lower_masked_store(l, call, 2, 0, 1);
    if (is_listed(name, "masked.store"))
        return lower_masked_store(l, call, 1, 0, 3);
    if (is_avx && strstr(name, ".maskstore."))
        return lower_masked_store(l, call, 0, 2, 1);
    if (is_listed(name, "masked.load"))
        return lower_masked_load(l, call, operand_of(l, call, 2), operand_of(l, call, 3));
    if (is_avx && strstr(name, ".maskload."))
        return lower_masked_load(l, call, operand_of(l, call, 1), NULL);
    if (is_listed(name, "x86.sse3.ldu.dq x86.avx.ldu.dq.256"))
        define_copy(l, call,
                    load_value(l, scalar_of(l, call, 0), LLVMTypeOf(call), (description){0}));
    else if (is_listed(name, "x86.sse2.pmovmskb.128 x86.avx2.pmovmskb x86.sse.movmsk.ps "
                             "x86.sse2.movmsk.pd x86.avx.movmsk.ps.256 x86.avx.movmsk.pd.256"))
        lower_move_mask(l, call);
    else
        return false;
    return true;
}
