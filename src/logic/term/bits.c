/* Constructors for slices, concatenations, extensions and bitwise operations. They share a file
 * because each is simplified to the others: `x & 0xff` is a slice, and a slice of `x | y` is an
 * or of slices.
 *
 * Their aim is that an address survives what C code does to it. Putting a value's slices
 * together in order yields the value again, which keeps a pointer whole through a byte-wise
 * copy. Setting a tag with `p | 1` becomes `p + 1`, and clearing it gives p back. */
#include "logic/term/constructors.h"

/* Slices are pushed into terms no deeper than this, so that one costs little on a large graph. */
enum { PUSH_DEPTH = 10 };

/* A mask within this many low bits is taken for alignment or for a tag. */
enum { ALIGNMENT_MASK_BITS = 16 };

static term unary(terms *table, term_op op, term a, unsigned width, uint64_t value)
{
    return term_intern(
        table, (term_node){.op = op, .width = width, .count = 1, .value = value, .args = &a});
}

/* 0 if the slice depends on carries. */
static term slice_of_sum(terms *table, const term_node *sum, unsigned from, unsigned width)
{
    if (from == 0) {
        term result = term_constant(table, sum->value, width);
        for (uint32_t i = 0; i < sum->count; i++)
            result = term_add_scaled(table, result, term_slice(table, sum->args[i], 0, width),
                                     sum->factors[i]);
        return result;
    }
    unsigned shift = (unsigned)__builtin_ctzll(sum->factors[0]);
    if (sum->count == 1 && sum->factors[0] >> shift == 1 && !(sum->value >> shift) && shift <= from)
        return term_slice(table, sum->args[0], from - shift, width);
    return 0;
}

static term slice_of_concat(terms *table, const term_node *node, unsigned from, unsigned width)
{
    unsigned split = term_width(table, node->args[1]);
    if (from >= split)
        return term_slice(table, node->args[0], from - split, width);
    if (from + width <= split)
        return term_slice(table, node->args[1], from, width);
    return term_concat(table, term_slice(table, node->args[0], 0, from + width - split),
                       term_slice(table, node->args[1], from, split - from));
}

static term slice_of_extension(terms *table, const term_node *node, unsigned from, unsigned width)
{
    unsigned inner = term_width(table, node->args[0]);
    bool is_signed = node->op == TERM_SIGN_EXTEND;
    if (from >= inner && !is_signed)
        return term_constant(table, 0, width);
    from = MIN(from, inner - 1);
    term kept = term_slice(table, node->args[0], from, MIN(width, inner - from));
    return term_resize(table, kept, width, is_signed);
}

term term_slice(terms *table, term a, unsigned from, unsigned width)
{
    const term_node *node = term_at(table, a);
    if (width == node->width)
        return a;
    if (((node->zeros | node->ones) >> from & bit_mask(width)) == bit_mask(width))
        return term_constant(table, node->ones >> from, width);
    term simpler = 0;
    switch (node->op) {
    case TERM_SLICE:
        return term_slice(table, node->args[0], from + (unsigned)node->value, width);
    case TERM_CONCAT:
        return slice_of_concat(table, node, from, width);
    case TERM_ZERO_EXTEND:
    case TERM_SIGN_EXTEND:
        return slice_of_extension(table, node, from, width);
    case TERM_SUM:
        simpler = node->depth <= PUSH_DEPTH ? slice_of_sum(table, node, from, width) : 0;
        break;
    case TERM_AND:
    case TERM_OR:
        if (node->depth <= PUSH_DEPTH && !(node->flags & TERM_HAS_BASE))
            simpler = term_bitwise(table, node->op, term_slice(table, node->args[0], from, width),
                                   term_slice(table, node->args[1], from, width));
        break;
    default:
        break;
    }
    return simpler ? simpler : unary(table, TERM_SLICE, a, width, from);
}

term term_concat(terms *table, term high, term low)
{
    const term_node *upper = term_at(table, high);
    const term_node *lower = term_at(table, low);
    unsigned width = upper->width + lower->width;
    if (upper->op == TERM_CONSTANT && lower->op == TERM_CONSTANT)
        return term_constant(table, upper->value << lower->width | lower->value, width);
    if (term_is_zero(table, high))
        return term_resize(table, low, width, false);
    if (upper->op == TERM_SLICE && upper->value >= lower->width) {
        unsigned from = (unsigned)upper->value - lower->width;
        if (term_slice(table, upper->args[0], from, lower->width) == low)
            return term_slice(table, upper->args[0], from, width);
    }
    return term_plain(table, TERM_CONCAT, high, low, width);
}

term term_resize(terms *table, term a, unsigned width, bool is_signed)
{
    const term_node *node = term_at(table, a);
    if (width <= node->width)
        return term_slice(table, a, 0, width);
    if (node->op == TERM_CONSTANT)
        return term_constant(table, is_signed ? (uint64_t)node->low : node->value, width);
    if (node->op == TERM_ZERO_EXTEND || (node->op == TERM_SIGN_EXTEND && is_signed))
        return term_resize(table, node->args[0], width, node->op == TERM_SIGN_EXTEND);
    bool may_be_negative = is_signed && node->low < 0;
    return unary(table, may_be_negative ? TERM_SIGN_EXTEND : TERM_ZERO_EXTEND, a, width, 0);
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
        term lost = term_bitwise(table, TERM_AND, low, term_constant(table, cleared, node->width));
        return term_subtract(table, a, lost);
    }
    unsigned from = (unsigned)__builtin_ctzll(mask);
    if (is_power_of_two((mask >> from) + 1)) {
        term field = term_slice(table, a, from, bit_length(mask) - from);
        return term_scale(table, term_resize(table, field, node->width, false),
                          UINT64_C(1) << from);
    }
    if (node->op == TERM_AND && term_is_constant(table, node->args[1]))
        return term_bitwise(table, TERM_AND, node->args[0],
                            term_bitwise(table, TERM_AND, node->args[1], b));
    return term_plain(table, TERM_AND, a, b, term_width(table, a));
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
    return term_plain(table, TERM_OR, a, b, term_width(table, a));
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
        return term_differ(table, a, b);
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
    return is_tagging(table, a, b) ? term_add(table, a, b)
                                   : term_plain(table, TERM_XOR, a, b, term_width(table, a));
}

static bool are_opposite(const terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    return (x->op == TERM_NOT && x->args[0] == b) || (y->op == TERM_NOT && y->args[0] == a);
}

static bool is_extended_condition(const terms *table, const term_node *node)
{
    return node->op == TERM_ZERO_EXTEND && term_width(table, node->args[0]) == 1;
}

term term_bitwise(terms *table, term_op op, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (x->op == TERM_CONSTANT && y->op == TERM_CONSTANT)
        return term_constant(table, term_compute(op, x->value, y->value, x->width), x->width);
    if (operands_are_swapped(table, a, b))
        return term_bitwise(table, op, b, a);
    if (op == TERM_AND && y->op == TERM_CONSTANT)
        return and_constant(table, a, b);
    if (op != TERM_XOR && are_opposite(table, a, b))
        return table->truth[op == TERM_OR];
    if (is_extended_condition(table, x) && is_extended_condition(table, y))
        return term_resize(table, term_bitwise(table, op, x->args[0], y->args[0]), x->width, false);
    if (op == TERM_OR)
        return or_terms(table, a, b);
    if (op == TERM_XOR)
        return xor_terms(table, a, b);
    return a == b ? a : term_plain(table, op, a, b, x->width);
}

term term_bytes_at(terms *table, term a, unsigned distance, unsigned count)
{
    unsigned from =
        table->is_big_endian ? term_width(table, a) - 8 * (distance + count) : 8 * distance;
    return term_slice(table, a, from, 8 * count);
}

term term_append_bytes(terms *table, term first, term next)
{
    if (!first)
        return next;
    return table->is_big_endian ? term_concat(table, first, next) : term_concat(table, next, first);
}
