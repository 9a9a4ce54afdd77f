/* Constructors for comparisons, connectives and guarded values, which are C's `c ? a : b`. What
 * the structure alone decides becomes a constant here, before any fact is consulted: `p + 4 ==
 * p` is false, and so is `(unsigned char)x == 300`. */
#include "logic/term/constructors.h"

/* A comparison with a constant is pushed into guarded values no deeper than this. */
enum { GUARD_DEPTH = 24 };

term term_and(terms *table, term a, term b)
{
    return term_binary(table, TERM_AND, a, b);
}

term term_or(terms *table, term a, term b)
{
    return term_binary(table, TERM_OR, a, b);
}

term term_ite(terms *table, term condition, term then, term otherwise)
{
    const term_node *guard = term_at(table, condition);
    if (guard->op == TERM_CONSTANT || then == otherwise)
        return guard->value ? then : otherwise;
    if (guard->op == TERM_NOT)
        return term_ite(table, guard->args[0], otherwise, then);
    unsigned width = term_width(table, then);
    if (width == 1)
        return term_or(table, term_and(table, condition, then),
                       term_and(table, term_not(table, condition), otherwise));
    term args[] = {condition, then, otherwise};
    return term_intern(table,
                       (term_node){.op = TERM_ITE, .width = width, .count = 3, .args = args});
}

static bool is_extension(const term_node *node)
{
    return node->op == TERM_ZERO_EXTEND || node->op == TERM_SIGN_EXTEND;
}

/* 0 if there is nothing simpler. */
static term equal_to_constant(terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    uint64_t value = term_at(table, b)->value;
    if (x->width == 1)
        return value ? a : term_not(table, a);
    if (is_extension(x)) {
        term narrow = term_slice(table, b, 0, term_width(table, x->args[0]));
        bool fits = term_resize(table, narrow, x->width, x->op == TERM_SIGN_EXTEND) == b;
        return fits ? term_equal(table, x->args[0], narrow) : table->truth[0];
    }
    if (x->op == TERM_ITE && x->depth <= GUARD_DEPTH &&
        (term_is_constant(table, x->args[1]) || term_is_constant(table, x->args[2])))
        return term_ite(table, x->args[0], term_equal(table, x->args[1], b),
                        term_equal(table, x->args[2], b));
    if (x->op == TERM_SUM && x->count == 1 && x->factors[0] == 1)
        return term_equals_constant(table, x->args[0], value - x->value);
    return 0;
}

term term_equal(terms *table, term a, term b)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    if (a == b)
        return table->truth[1];
    if ((x->zeros & y->ones) || (x->ones & y->zeros) || x->high < y->low || y->high < x->low)
        return table->truth[0];
    if (operands_are_swapped(table, a, b))
        return term_equal(table, b, a);
    if (y->op == TERM_CONSTANT) {
        term simpler = equal_to_constant(table, a, b);
        return simpler ? simpler : term_plain(table, TERM_EQUAL, a, b, 1);
    }
    if (x->op == y->op && is_extension(x) &&
        term_width(table, x->args[0]) == term_width(table, y->args[0]))
        return term_equal(table, x->args[0], y->args[0]);
    if (x->op == TERM_SUM || y->op == TERM_SUM) {
        term difference = term_subtract(table, a, b);
        if (term_is_constant(table, difference))
            return table->truth[term_is_zero(table, difference)];
    }
    return term_plain(table, TERM_EQUAL, a, b, 1);
}

term term_equals_constant(terms *table, term a, uint64_t value)
{
    return term_equal(table, a, term_constant(table, value, term_width(table, a)));
}

term term_less(terms *table, term a, term b, bool is_signed)
{
    const term_node *x = term_at(table, a);
    const term_node *y = term_at(table, b);
    term_op op = is_signed ? TERM_SIGNED_LESS : TERM_UNSIGNED_LESS;
    if (a == b)
        return table->truth[0];
    if (x->op == TERM_CONSTANT && y->op == TERM_CONSTANT)
        return table->truth[term_compute(op, x->value, y->value, x->width)];
    if (is_signed || (x->low >= 0 && y->low >= 0)) {
        if (x->high < y->low || x->low >= y->high)
            return table->truth[x->high < y->low];
    }
    return term_plain(table, op, a, b, 1);
}

term term_less_equal(terms *table, term a, term b, bool is_signed)
{
    return term_not(table, term_less(table, b, a, is_signed));
}
