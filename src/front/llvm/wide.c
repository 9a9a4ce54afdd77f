/* Integers of more than 64 bits, as limbs with the lowest first. An operation extends the last limb
 * to 64 bits, computes exactly and cuts it again. Only a quotient is ever approximate. */
#include "front/llvm/lower.h"

enum { LIMB = 64, HALF = 32 };

unsigned total_width(const lowered *value)
{
    unsigned width = 0;
    for (uint32_t i = 0; i < value->count; i++)
        width += value->parts[i].width;
    return width;
}

static lowered *zero_limbs(lowering *l, uint32_t count)
{
    lowered *value = arena_new(&l->scratch, lowered);
    value->count = count;
    value->parts = arena_array(&l->scratch, ir_operand, count);
    for (uint32_t i = 0; i < count; i++)
        value->parts[i] = ir_constant(LIMB, 0);
    return value;
}

static ir_operand sign_limb(lowering *l, ir_operand limb)
{
    return binary_with(l, IR_ARITHMETIC_SHIFT_RIGHT, limb, LIMB - 1);
}

lowered *wide_resize(lowering *l, const lowered *a, unsigned width, bool is_signed)
{
    lowered *result = zero_limbs(l, (width + LIMB - 1) / LIMB);
    for (uint32_t i = 0; i < result->count; i++) {
        ir_operand limb = i < a->count ? a->parts[i]
                          : is_signed  ? sign_limb(l, result->parts[i - 1])
                                       : result->parts[i];
        result->parts[i] =
            ir_emit_resize(&l->builder, limb, MIN(width - i * LIMB, LIMB), is_signed);
    }
    return result;
}

ir_operand wide_compare(lowering *l, ir_opcode opcode, const lowered *a, const lowered *b)
{
    if (a->count == 1)
        return binary(l, opcode, a->parts[0], b->parts[0]);
    bool is_signed = opcode >= IR_SIGNED_LESS;
    ir_opcode lowest = is_signed ? opcode - IR_SIGNED_LESS + IR_UNSIGNED_LESS : opcode;
    ir_operand result = binary(l, lowest, a->parts[0], b->parts[0]);
    for (uint32_t i = 1; i < a->count; i++) {
        ir_operand decided =
            binary(l, i + 1 == a->count ? opcode : lowest, a->parts[i], b->parts[i]);
        result = choose(l, binary(l, IR_EQUAL, a->parts[i], b->parts[i]), result, decided);
    }
    return result;
}

/* Adds or subtracts a limb at a position, with the carry. */
static void accumulate(lowering *l, lowered *sum, uint32_t at, ir_opcode opcode, ir_operand limb)
{
    for (; at < sum->count && (limb.kind != IR_CONSTANT || limb.value); at++) {
        ir_operand before = sum->parts[at];
        sum->parts[at] = binary(l, opcode, before, limb);
        ir_operand smaller = opcode == IR_ADD ? sum->parts[at] : before;
        limb = resize(l, binary(l, IR_UNSIGNED_LESS, smaller, limb), LIMB);
    }
}

static ir_operand high_half(lowering *l, ir_operand a)
{
    return binary_with(l, IR_LOGICAL_SHIFT_RIGHT, a, HALF);
}

static ir_operand high_product(lowering *l, ir_operand a, ir_operand b)
{
    ir_operand a0 = binary_with(l, IR_AND, a, UINT32_MAX), a1 = high_half(l, a);
    ir_operand b0 = binary_with(l, IR_AND, b, UINT32_MAX), b1 = high_half(l, b);
    ir_operand first = high_half(l, binary(l, IR_MULTIPLY, a0, b0));
    first = binary(l, IR_ADD, first, binary(l, IR_MULTIPLY, a1, b0));
    ir_operand second = binary_with(l, IR_AND, first, UINT32_MAX);
    second = binary(l, IR_ADD, second, binary(l, IR_MULTIPLY, a0, b1));
    ir_operand high = binary(l, IR_MULTIPLY, a1, b1);
    high = binary(l, IR_ADD, high, high_half(l, first));
    return binary(l, IR_ADD, high, high_half(l, second));
}

static bool is_zero(ir_operand a)
{
    return a.kind == IR_CONSTANT && !a.value;
}

static lowered *multiply(lowering *l, const lowered *a, const lowered *b)
{
    lowered *product = zero_limbs(l, a->count);
    for (uint32_t i = 0; i < a->count; i++)
        for (uint32_t j = 0; i + j < a->count; j++) {
            if (is_zero(a->parts[i]) || is_zero(b->parts[j]))
                continue;
            accumulate(l, product, i + j, IR_ADD, binary(l, IR_MULTIPLY, a->parts[i], b->parts[j]));
            if (i + j + 1 < a->count)
                accumulate(l, product, i + j + 1, IR_ADD,
                           high_product(l, a->parts[i], b->parts[j]));
        }
    return product;
}

static lowered *shift_by(lowering *l, ir_opcode opcode, const lowered *a, uint32_t count)
{
    lowered *result = zero_limbs(l, a->count);
    ir_operand fill = opcode == IR_ARITHMETIC_SHIFT_RIGHT ? sign_limb(l, a->parts[a->count - 1])
                                                          : ir_constant(LIMB, 0);
    bool is_left = opcode == IR_SHIFT_LEFT;
    uint32_t bits = count % LIMB;
    for (uint32_t i = 0; i < a->count; i++) {
        /* An index below 0 wraps, and so is out of range too. */
        uint32_t near = is_left ? i - count / LIMB : i + count / LIMB;
        uint32_t far = is_left ? near - 1 : near + 1;
        result->parts[i] = binary_with(l, is_left ? IR_SHIFT_LEFT : IR_LOGICAL_SHIFT_RIGHT,
                                       near < a->count ? a->parts[near] : fill, bits);
        if (bits)
            result->parts[i] =
                binary(l, IR_OR, result->parts[i],
                       binary_with(l, is_left ? IR_LOGICAL_SHIFT_RIGHT : IR_SHIFT_LEFT,
                                   far < a->count ? a->parts[far] : fill, LIMB - bits));
    }
    return result;
}

static lowered *shift(lowering *l, ir_opcode opcode, lowered *a, ir_operand count)
{
    if (count.kind == IR_CONSTANT)
        return shift_by(l, opcode, a, (uint32_t)(count.value % ((uint64_t)a->count * LIMB)));
    for (uint32_t step = 1; step < a->count * LIMB; step *= 2) {
        ir_operand takes = binary_with(l, IR_NOT_EQUAL, binary_with(l, IR_AND, count, step), 0);
        const lowered *shifted = shift_by(l, opcode, a, step);
        for (uint32_t i = 0; i < a->count; i++)
            a->parts[i] = choose(l, takes, shifted->parts[i], a->parts[i]);
    }
    return a;
}

/* Exact where both numbers are below 2^63, which makes the signs moot. */
static lowered *divide(lowering *l, ir_opcode opcode, const lowered *a, const lowered *b)
{
    ir_operand excess = sign_limb(l, binary(l, IR_OR, a->parts[0], b->parts[0]));
    for (uint32_t i = 1; i < a->count; i++)
        excess = binary(l, IR_OR, excess, binary(l, IR_OR, a->parts[i], b->parts[i]));
    ir_operand is_small = binary_with(l, IR_EQUAL, excess, 0);
    lowered *result = zero_limbs(l, a->count);
    result->parts[0] = binary(l, opcode, choose(l, is_small, a->parts[0], ir_constant(LIMB, 0)),
                              choose(l, is_small, b->parts[0], ir_constant(LIMB, 1)));
    for (uint32_t i = 0; i < a->count; i++)
        result->parts[i] =
            choose(l, is_small, result->parts[i], ir_emit_approximate(&l->builder, LIMB));
    return result;
}

lowered *wide_binary(lowering *l, ir_opcode opcode, const lowered *a, const lowered *b)
{
    if (a->count == 1 || (opcode >= IR_AND && opcode <= IR_XOR)) {
        lowered *result = zero_limbs(l, a->count);
        for (uint32_t i = 0; i < a->count; i++)
            result->parts[i] = binary(l, opcode, a->parts[i], b->parts[i]);
        return result;
    }
    bool is_signed = opcode == IR_ARITHMETIC_SHIFT_RIGHT || opcode == IR_SIGNED_DIVIDE ||
                     opcode == IR_SIGNED_REMAINDER;
    lowered *x = wide_resize(l, a, a->count * LIMB, is_signed);
    const lowered *y = wide_resize(l, b, a->count * LIMB, is_signed);
    if (opcode == IR_ADD || opcode == IR_SUBTRACT)
        for (uint32_t i = 0; i < x->count; i++)
            accumulate(l, x, i, opcode, y->parts[i]);
    else if (opcode == IR_MULTIPLY)
        x = multiply(l, x, y);
    else
        x = opcode >= IR_SHIFT_LEFT ? shift(l, opcode, x, y->parts[0]) : divide(l, opcode, x, y);
    return wide_resize(l, x, total_width(a), false);
}
