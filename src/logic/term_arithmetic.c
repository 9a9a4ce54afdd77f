/* Constructors for sums, products and bitwise operations. A sum is flat, with its parts sorted by
 * id, so that equal linear combinations are one term. */
#include "logic/term.h"

/* Longer sums nest, which keeps the cost of one addition constant. */
enum { SUM_PARTS = 16, ALIGNMENT_MASK_BITS = 16 };

typedef struct sum_view {
    uint32_t count;
    const term *args;
    const uint64_t *factors;
    uint64_t constant;
} sum_view;

static sum_view view_as_sum(const terms *table, const term *t, bool opens_long_sums)
{
    static const uint64_t one = 1;
    const term_node *node = term_at(table, *t);
    if (node->op == TERM_CONSTANT)
        return (sum_view){.constant = node->value};
    if (node->op == TERM_SUM && (node->count <= SUM_PARTS || opens_long_sums))
        return (sum_view){node->count, node->args, node->factors, node->value};
    return (sum_view){1, t, &one, 0};
}

static term make_sum(terms *table, sum_view sum, unsigned width)
{
    sum.constant &= bit_mask(width);
    if (!sum.count)
        return term_constant(table, sum.constant, width);
    if (sum.count == 1 && sum.factors[0] == 1 && !sum.constant)
        return sum.args[0];
    return term_intern(table, (term_node){.op = TERM_SUM,
                                          .width = width,
                                          .count = sum.count,
                                          .value = sum.constant,
                                          .args = sum.args,
                                          .factors = sum.factors});
}

term term_add_scaled(terms *table, term a, term b, uint64_t factor)
{
    unsigned width = term_width(table, a);
    if (width == 1)
        return factor & 1 ? term_binary(table, TERM_XOR, a, b) : a;
    if (term_is_zero(table, b))
        return a;
    sum_view x = view_as_sum(table, &a, false);
    sum_view y = view_as_sum(table, &b, false);
    term args[2 * SUM_PARTS];
    uint64_t factors[2 * SUM_PARTS];
    sum_view sum = {0, args, factors, x.constant + factor * y.constant};
    for (uint32_t i = 0, j = 0; i < x.count || j < y.count;) {
        term next = j == y.count || (i < x.count && x.args[i] < y.args[j]) ? x.args[i] : y.args[j];
        uint64_t total = i < x.count && x.args[i] == next ? x.factors[i++] : 0;
        total += j < y.count && y.args[j] == next ? factor * y.factors[j++] : 0;
        args[sum.count] = next;
        factors[sum.count] = total & bit_mask(width);
        sum.count += factors[sum.count] != 0;
    }
    return make_sum(table, sum, width);
}

term term_add(terms *table, term a, term b)
{
    return term_add_scaled(table, a, b, 1);
}

term term_subtract(terms *table, term a, term b)
{
    return term_add_scaled(table, a, b, UINT64_MAX);
}

term term_add_constant(terms *table, term a, int64_t amount)
{
    unsigned width = term_width(table, a);
    if (!amount)
        return a;
    if (width == 1)
        return amount & 1 ? term_not(table, a) : a;
    sum_view sum = view_as_sum(table, &a, true);
    sum.constant += (uint64_t)amount;
    return make_sum(table, sum, width);
}

term term_scale(terms *table, term a, uint64_t factor)
{
    return term_add_scaled(table, term_constant(table, 0, term_width(table, a)), a, factor);
}

bool term_address(terms *table, term t, address *result)
{
    if (!term_has(table, t, TERM_HAS_BASE))
        return false;
    sum_view sum = view_as_sum(table, &t, true);
    term base = 0;
    for (uint32_t i = 0; i < sum.count; i++) {
        if (term_at(table, sum.args[i])->op != TERM_BASE)
            continue;
        if (base || sum.factors[i] != 1)
            return false;
        base = sum.args[i];
    }
    if (!base)
        return false;
    const term_node *node = term_at(table, base);
    term offset = term_constant(table, sum.constant, node->width);
    for (uint32_t i = 0; i < sum.count; i++)
        if (sum.args[i] != base)
            offset = term_add_scaled(table, offset, sum.args[i], sum.factors[i]);
    *result = (address){node->object, node->target, base, offset};
    return true;
}

static uint64_t signed_quotient(int64_t a, int64_t b)
{
    if (b == 0)
        return a < 0 ? 1 : UINT64_MAX;
    return b == -1 ? -(uint64_t)a : (uint64_t)(a / b);
}

uint64_t term_compute(term_op op, uint64_t a, uint64_t b, unsigned width)
{
    int64_t signed_a = signed_value(a, width);
    int64_t signed_b = signed_value(b, width);
    switch (op) {
    case TERM_MULTIPLY:
        return a * b;
    case TERM_UNSIGNED_DIVIDE:
        return b ? a / b : UINT64_MAX;
    case TERM_SIGNED_DIVIDE:
        return signed_quotient(signed_a, signed_b);
    case TERM_UNSIGNED_REMAINDER:
        return b ? a % b : a;
    case TERM_SIGNED_REMAINDER:
        return a - signed_quotient(signed_a, signed_b) * b;
    case TERM_AND:
        return a & b;
    case TERM_OR:
        return a | b;
    case TERM_XOR:
        return a ^ b;
    case TERM_SHIFT_LEFT:
        return b < width ? a << b : 0;
    case TERM_LOGICAL_SHIFT:
        return b < width ? a >> b : 0;
    case TERM_ARITHMETIC_SHIFT:
        return (uint64_t)(signed_a >> MIN(b, 63));
    case TERM_EQUAL:
        return a == b;
    case TERM_UNSIGNED_LESS:
        return a < b;
    case TERM_SIGNED_LESS:
        return signed_a < signed_b;
    default:
        return !a;
    }
}

static term plain_binary(terms *table, term_op op, term a, term b)
{
    term args[] = {a, b};
    return term_intern(
        table, (term_node){.op = op, .width = term_width(table, a), .count = 2, .args = args});
}

static unsigned bit_length(uint64_t value)
{
    return value ? 64 - (unsigned)__builtin_clzll(value) : 0;
}

static bool is_power_of_two(uint64_t value)
{
    return value && !(value & (value - 1));
}

static term low_bits(terms *table, term a, unsigned count)
{
    return term_resize(table, term_slice(table, a, 0, count), term_width(table, a), false);
}

/* Clearing or setting low bits is written as an addition, so an address stays an address. */
static term and_constant(terms *table, term a, term b)
{
    const term_node *node = term_at(table, a);
    uint64_t mask = term_at(table, b)->value;
    uint64_t cleared = ~mask & bit_mask(node->width);
    if (!(cleared & ~node->zeros))
        return a;
    if (!mask)
        return b;
    if (!(cleared & ~(node->zeros | node->ones)))
        return term_add_constant(table, a, (int64_t)(0 - (cleared & node->ones)));
    if (is_power_of_two(mask + 1))
        return low_bits(table, a, bit_length(mask));
    bool is_linear = node->op == TERM_SUM || node->op == TERM_BASE;
    if (is_linear && !node->uninitialised && bit_length(cleared) < node->width &&
        bit_length(cleared) <= ALIGNMENT_MASK_BITS &&
        (is_power_of_two(cleared + 1) || node->flags & TERM_HAS_BASE)) {
        term low = low_bits(table, a, bit_length(cleared));
        term lost = term_binary(table, TERM_AND, low, term_constant(table, cleared, node->width));
        return term_subtract(table, a, lost);
    }
    unsigned from = (unsigned)__builtin_ctzll(mask);
    if (is_power_of_two((mask >> from) + 1)) {
        term field = term_slice(table, a, from, bit_length(mask) - from);
        return term_scale(table, term_resize(table, field, node->width, false),
                          UINT64_C(1) << from);
    }
    if (node->op == TERM_AND && term_is_constant(table, node->args[1]))
        return term_binary(table, TERM_AND, node->args[0],
                           term_binary(table, TERM_AND, node->args[1], b));
    return plain_binary(table, TERM_AND, a, b);
}

/* Whether a | b and a ^ b are a + b, for an address and its tag. */
static bool is_tagging(const terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    return (x->flags | y->flags) & TERM_HAS_BASE && (x->zeros | y->zeros) == bit_mask(x->width);
}

static term or_terms(terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (a == b || (y->zeros | x->ones) == bit_mask(x->width))
        return a;
    /* A sum keeps its low bits through a join, as a stride. */
    bool fills_low_bits = x->op == TERM_SUM && y->op == TERM_CONSTANT &&
                          !(bit_mask(bit_length(y->value)) & ~x->zeros);
    if (is_tagging(table, a, b) || fills_low_bits)
        return term_add(table, a, b);
    if (y->op == TERM_CONSTANT && x->flags & TERM_HAS_BASE && x->width > ALIGNMENT_MASK_BITS &&
        bit_length(y->value) <= ALIGNMENT_MASK_BITS)
        return term_add(table, and_constant(table, a, term_constant(table, ~y->value, x->width)),
                        b);
    return plain_binary(table, TERM_OR, a, b);
}

static term xor_terms(terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (a == b)
        return term_constant(table, 0, x->width);
    if (term_is_zero(table, b))
        return a;
    if (x->width == 1)
        return term_not(table, term_equal(table, a, b));
    if (y->op == TERM_CONSTANT && y->value == bit_mask(x->width))
        return term_subtract(table, b, a);
    if (y->op == TERM_CONSTANT && !(y->value & ~(x->zeros | x->ones)))
        return term_add_constant(table, a, (int64_t)((x->ones ^ y->value) - x->ones));
    for (int i = 0; i < 2; i++) {
        if (x->op == TERM_XOR && x->args[i] == b)
            return x->args[1 - i];
        if (y->op == TERM_XOR && y->args[i] == a)
            return y->args[1 - i];
    }
    return is_tagging(table, a, b) ? term_add(table, a, b) : plain_binary(table, TERM_XOR, a, b);
}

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
                   ? and_constant(table, a, term_constant(table, value - 1, width))
                   : 0;
    case TERM_AND:
        return and_constant(table, a, b);
    case TERM_SHIFT_LEFT:
        return term_scale(table, a, value < width ? UINT64_C(1) << value : 0);
    case TERM_LOGICAL_SHIFT:
    case TERM_ARITHMETIC_SHIFT:
        return shift_right(table, a, value, op == TERM_ARITHMETIC_SHIFT);
    default:
        return 0;
    }
}

static bool are_opposite(const terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    return (x->op == TERM_NOT && x->args[0] == b) || (y->op == TERM_NOT && y->args[0] == a);
}

term term_binary(terms *table, term_op op, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (x->op == TERM_CONSTANT && y->op == TERM_CONSTANT)
        return term_constant(table, term_compute(op, x->value, y->value, x->width), x->width);
    bool commutes = op == TERM_MULTIPLY || op == TERM_AND || op == TERM_OR || op == TERM_XOR;
    if (commutes && y->op != TERM_CONSTANT && (x->op == TERM_CONSTANT || b < a))
        return term_binary(table, op, b, a);
    term simpler = y->op == TERM_CONSTANT ? with_constant(table, op, a, b) : 0;
    if (simpler)
        return simpler;
    if ((op == TERM_AND || op == TERM_OR) && are_opposite(table, a, b))
        return table->truth[op == TERM_OR];
    if (commutes && op != TERM_MULTIPLY && x->op == TERM_ZERO_EXTEND && y->op == TERM_ZERO_EXTEND &&
        term_width(table, x->args[0]) == 1 && term_width(table, y->args[0]) == 1)
        return term_resize(table, term_binary(table, op, x->args[0], y->args[0]), x->width, false);
    if (op == TERM_OR)
        return or_terms(table, a, b);
    if (op == TERM_XOR)
        return xor_terms(table, a, b);
    return op == TERM_AND && a == b ? a : plain_binary(table, op, a, b);
}
