/* Constructors for sums, and the reading of a sum as an address. A sum is flat and its parts are
 * sorted by id, so equal linear combinations are one term: `(p + 4 * i) + 4` and `p + 4 * (i +
 * 1)` are the same, and subtracting p from either leaves no trace of it. */
#include "logic/term/constructors.h"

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
    if (sum.count == 1 && sum.factors[0] == 1)
        return term_shifted(table, sum.args[0], sum.constant);
    return term_intern(table, (term_node){.op = TERM_SUM,
                                          .width = width,
                                          .count = sum.count,
                                          .value = sum.constant,
                                          .args = sum.args,
                                          .factors = sum.factors});
}

/* For a term that is no sum. */
static term shifted(terms *table, term a, uint64_t amount)
{
    const term_node *node = term_at(table, a);
    if (node->op == TERM_CONSTANT)
        return term_constant(table, node->value + amount, node->width);
    amount &= bit_mask(node->width);
    return amount ? term_shifted(table, a, amount) : a;
}

term term_add_scaled(terms *table, term a, term b, uint64_t factor)
{
    unsigned width = term_width(table, a);
    if (width == 1)
        return factor & 1 ? term_differ(table, a, b) : a;
    if (term_is_zero(table, b))
        return a;
    if (term_is_constant(table, b) && term_at(table, a)->op != TERM_SUM)
        return shifted(table, a, factor * term_at(table, b)->value);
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
    const term_node *whole = term_at(table, t);
    if (!(whole->flags & TERM_HAS_BASE))
        return false;
    if (whole->op == TERM_BASE) {
        *result = (address){whole->object, whole->target, t, term_constant(table, 0, whole->width)};
        return true;
    }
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
