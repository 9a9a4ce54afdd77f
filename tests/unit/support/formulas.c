#include "formulas.h"

#include "random.h"

static int as_signed(unsigned value, unsigned width)
{
    return value >> (width - 1) ? (int)value - (1 << width) : (int)value;
}

term input_symbol(terms *table, unsigned index)
{
    return term_symbol(table, index, 0, INPUT_BITS, 0);
}

model input_model(terms *table, unsigned input)
{
    model m = {0};
    map_put(&m.values, input_symbol(table, 0), input % (1 << INPUT_BITS));
    map_put(&m.values, input_symbol(table, 1), input >> INPUT_BITS);
    return m;
}

static formula cut(formula f)
{
    for (unsigned i = 0; i < INPUT_COUNT; i++)
        f.values[i] &= (1U << f.width) - 1;
    return f;
}

static formula resized(terms *table, formula f, unsigned width, bool is_signed)
{
    for (unsigned i = 0; i < INPUT_COUNT && is_signed; i++)
        f.values[i] = (uint16_t)as_signed(f.values[i], f.width);
    f.term = term_resize(table, f.term, width, is_signed);
    f.width = width;
    return cut(f);
}

static formula leaf(terms *table, uint64_t *seed, unsigned width, bool is_constant)
{
    unsigned value = pick_below(seed, 2) ? pick_below(seed, 9) : pick_below(seed, 1U << width);
    formula f = {is_constant ? term_constant(table, value, width) : input_symbol(table, value % 2),
                 is_constant ? width : INPUT_BITS,
                 {0}};
    for (unsigned i = 0; i < INPUT_COUNT; i++)
        f.values[i] = (uint16_t)(is_constant ? value : i >> value % 2 * INPUT_BITS);
    return resized(table, cut(f), width, pick_below(seed, 2));
}

/* As SMT-LIB defines them. */
static int reference(term_op op, unsigned a, unsigned b, unsigned width)
{
    int x = as_signed(a, width);
    int y = as_signed(b, width);
    const int results[] = {
        [TERM_MULTIPLY] = (int)(a * b),
        [TERM_UNSIGNED_DIVIDE] = b ? (int)(a / b) : -1,
        [TERM_SIGNED_DIVIDE] = y       ? x / y
                               : x < 0 ? 1
                                       : -1,
        [TERM_UNSIGNED_REMAINDER] = (int)(b ? a % b : a),
        [TERM_SIGNED_REMAINDER] = y ? x % y : x,
        [TERM_AND] = (int)(a & b),
        [TERM_OR] = (int)(a | b),
        [TERM_XOR] = (int)(a ^ b),
        [TERM_SHIFT_LEFT] = b < width ? (int)(a << b) : 0,
        [TERM_LOGICAL_SHIFT] = b < width ? (int)(a >> b) : 0,
        [TERM_ARITHMETIC_SHIFT] = x >> MIN(b, width - 1),
    };
    return results[op];
}

static formula rearranged(terms *table, uint64_t *seed, unsigned width, unsigned depth)
{
    unsigned split = pick_below(seed, width);
    if (!split) {
        unsigned from = pick_below(seed, 13 - width);
        formula whole = random_formula(table, seed, width + from, depth, false);
        for (unsigned i = 0; i < INPUT_COUNT; i++)
            whole.values[i] >>= from;
        whole.term = term_slice(table, whole.term, from, width);
        whole.width = width;
        return whole;
    }
    formula low = random_formula(table, seed, split, depth, false);
    formula high = random_formula(table, seed, width - split, depth, false);
    for (unsigned i = 0; i < INPUT_COUNT; i++)
        low.values[i] |= high.values[i] << split;
    low.term = term_concat(table, high.term, low.term);
    low.width = width;
    return low;
}

formula random_formula(terms *table, uint64_t *seed, unsigned width, unsigned depth, bool is_linear)
{
    if (!depth--)
        return leaf(table, seed, width, pick_below(seed, 3) == 0);
    unsigned kind = pick_below(seed, is_linear ? 3 : 8);
    if (kind == 0) {
        formula other = random_formula(table, seed, 1 + pick_below(seed, 12), depth, is_linear);
        return resized(table, other, width, pick_below(seed, 2));
    }
    if (kind == 3)
        return rearranged(table, seed, width, depth);
    formula a = random_formula(table, seed, width, depth, is_linear);
    formula b = pick_below(seed, 3) ? random_formula(table, seed, width, depth, is_linear)
                                    : leaf(table, seed, width, true);
    formula guard = kind == 4 ? random_comparison(table, seed, depth, false) : a;
    int factor = (int)pick_below(seed, 7) - 2;
    term_op op = (term_op)(TERM_MULTIPLY + pick_below(seed, TERM_SLICE - TERM_MULTIPLY));
    for (unsigned i = 0; i < INPUT_COUNT; i++)
        a.values[i] = (uint16_t)(kind < 3    ? a.values[i] + factor * b.values[i]
                                 : kind == 4 ? (guard.values[i] ? a.values[i] : b.values[i])
                                             : reference(op, a.values[i], b.values[i], width));
    a.term = kind < 3    ? term_add_scaled(table, a.term, b.term, (uint64_t)factor)
             : kind == 4 ? term_ite(table, guard.term, a.term, b.term)
                         : term_binary(table, op, a.term, b.term);
    return cut(a);
}

formula random_comparison(terms *table, uint64_t *seed, unsigned depth, bool is_linear)
{
    unsigned width = 4 + 2 * pick_below(seed, 4);
    formula a = random_formula(table, seed, width, pick_below(seed, depth + 1), is_linear);
    formula b = random_formula(table, seed, width, pick_below(seed, depth + 1), is_linear);
    unsigned kind = pick_below(seed, 3);
    bool is_negated = pick_below(seed, 2);
    for (unsigned i = 0; i < INPUT_COUNT; i++) {
        const bool outcomes[] = {a.values[i] == b.values[i], a.values[i] < b.values[i],
                                 as_signed(a.values[i], width) < as_signed(b.values[i], width)};
        a.values[i] = outcomes[kind] != is_negated;
    }
    a.term = kind ? term_less(table, a.term, b.term, kind == 2) : term_equal(table, a.term, b.term);
    a.term = is_negated ? term_not(table, a.term) : a.term;
    a.width = 1;
    return a;
}
