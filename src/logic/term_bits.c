/* Constructors for slices, concatenations and extensions. Putting a value's slices back together
 * in order yields the value again, which is what keeps a pointer whole through a byte-wise copy. */
#include "logic/term.h"

/* Slices are pushed into terms no deeper than this, so that one costs little on a large graph. */
enum { PUSH_DEPTH = 10 };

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
            simpler = term_binary(table, node->op, term_slice(table, node->args[0], from, width),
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
    term args[] = {high, low};
    return term_intern(table,
                       (term_node){.op = TERM_CONCAT, .width = width, .count = 2, .args = args});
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
