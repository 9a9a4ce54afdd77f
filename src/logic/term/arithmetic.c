/* Constructors for products, quotients, remainders and shifts. Linear reasoning cannot see into
 * these, so with a constant operand they become sums and slices where they can: `x << 2` is `4 *
 * x`, and an unsigned `x % 8` is the three lowest bits of x. */
#include "logic/term/constructors.h"

static term shift_right(terms *table, term a, uint64_t count, bool is_signed)
{
    unsigned width = term_width(table, a);
    if (count >= width && !is_signed)
        return term_constant(table, 0, width);
    unsigned from = (unsigned)MIN(count, width - 1);
    return term_resize(table, term_slice(table, a, from, width - from), width, is_signed);
}

/* The quotient, if a is a multiple of the divisor part by part and nothing wraps, else 0. This
 * turns the difference of two pointers back into an index. */
static term exact_quotient(terms *table, term a, int64_t divisor)
{
    const term_node *node = term_at(table, a);
    int64_t constant = signed_value(node->value, node->width);
    if (node->op != TERM_SUM || node->count > SUM_PARTS || divisor < 2 || constant % divisor)
        return 0;
    term quotient = term_constant(table, (uint64_t)(constant / divisor), node->width);
    for (uint32_t i = 0; i < node->count; i++) {
        int64_t factor = signed_value(node->factors[i], node->width);
        if (factor % divisor)
            return 0;
        quotient = term_add_scaled(table, quotient, node->args[i], (uint64_t)(factor / divisor));
    }
    int64_t limit = (int64_t)(bit_mask(node->width) >> 1) / divisor;
    const term_node *result = term_at(table, quotient);
    return result->low >= -limit && result->high <= limit ? quotient : 0;
}

/* 0 if the constant allows nothing simpler. */
static term with_constant(terms *table, term_op op, term a, term b)
{
    uint64_t value = term_at(table, b)->value;
    unsigned width = term_width(table, a);
    switch (op) {
    case TERM_MULTIPLY:
        return term_scale(table, a, value);
    case TERM_UNSIGNED_DIVIDE:
        return is_power_of_two(value) ? shift_right(table, a, bit_length(value) - 1, false) : 0;
    case TERM_SIGNED_DIVIDE:
        return value == 1 && width > 1 ? a : exact_quotient(table, a, term_signed(table, b));
    case TERM_UNSIGNED_REMAINDER:
        return is_power_of_two(value)
                   ? term_bitwise(table, TERM_AND, a, term_constant(table, value - 1, width))
                   : 0;
    case TERM_SHIFT_LEFT:
        return term_scale(table, a, value < width ? UINT64_C(1) << value : 0);
    case TERM_LOGICAL_SHIFT:
    case TERM_ARITHMETIC_SHIFT:
        return shift_right(table, a, value, op == TERM_ARITHMETIC_SHIFT);
    default:
        return 0;
    }
}

term term_binary(terms *table, term_op op, term a, term b)
{
    if (op == TERM_AND || op == TERM_OR || op == TERM_XOR)
        return term_bitwise(table, op, a, b);
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (x->op == TERM_CONSTANT && y->op == TERM_CONSTANT)
        return term_constant(table, term_compute(op, x->value, y->value, x->width), x->width);
    if (op == TERM_MULTIPLY && operands_are_swapped(table, a, b))
        return term_binary(table, op, b, a);
    term simpler = y->op == TERM_CONSTANT ? with_constant(table, op, a, b) : 0;
    return simpler ? simpler : term_plain(table, op, a, b, x->width);
}
