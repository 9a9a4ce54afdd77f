/* Operations on integers. They wrap, and only a division by 0 ends the path. */
#include "exec/machine.h"
#include "ir/build.h"
#include "smg/guide.h"

enum { SMALL_INDEX = 64, WORD_BYTES = 8 };

/* An index that wraps around a ring at most once is a difference, which the facts see through and
 * the solver need not. 0 for any other remainder. */
static term wrapped_once(machine *m, term a, term b, bool is_signed)
{
    state *s = m->state;
    term rest = term_subtract(m->terms, a, b);
    if (term_has(m->terms, a, TERM_HAS_BASE | TERM_ORIGIN_FLAGS) ||
        term_has(m->terms, b, TERM_HAS_BASE | TERM_ORIGIN_FLAGS))
        return 0;
    linear sides[] = {facts_value(s->facts, a, is_signed), facts_value(s->facts, b, is_signed)};
    if (facts_bounds(s->facts, &sides[0]).low < 0 || facts_bounds(s->facts, &sides[1]).low < 0)
        return 0;
    bool is_small = facts_interval(s->facts, &sides[0]).high <= SMALL_INDEX;
    if (!is_small &&
        (!linear_add(&sides[0], &sides[1], -2) || facts_bounds(s->facts, &sides[0]).high >= 0))
        return 0;
    if (state_choose(s, term_less(m->terms, a, b, is_signed)))
        return a;
    return state_choose(s, term_less(m->terms, rest, b, is_signed)) ? rest : 0;
}

/* With a sign that is known, a division by a power of two is a shift, which stays linear. */
static term divide(machine *m, term_op op, term a, term b)
{
    state *s = m->state;
    if (!state_choose(s, term_not(m->terms, term_equals_constant(m->terms, b, 0)))) {
        m->has_ended = true;
        return 0;
    }
    term result = term_binary(m->terms, op, a, b);
    const term_node *divisor = term_at(m->terms, b);
    bool is_signed = op == TERM_SIGNED_DIVIDE || op == TERM_SIGNED_REMAINDER;
    bool is_remainder = op == TERM_SIGNED_REMAINDER || op == TERM_UNSIGNED_REMAINDER;
    term simpler =
        is_remainder && divisor->op != TERM_CONSTANT ? wrapped_once(m, a, b, is_signed) : 0;
    if (divisor->op != TERM_CONSTANT || divisor->low < 2 || term_is_constant(m->terms, result))
        return simpler ? simpler : result;
    linear value = facts_value(s->facts, a, is_signed);
    linear quotient = value;
    if (linear_divide(&quotient, divisor->low))
        return is_remainder ? term_constant(m->terms, 0, divisor->width)
                            : linear_term(m->terms, &quotient, divisor->width);
    if (s->is_exact || term_has(m->terms, a, TERM_HAS_BASE) ||
        divisor->low >= LINEAR_FACTOR_LIMIT || facts_bounds(s->facts, &value).low < 0)
        return result;
    /* An abstract state gets the quotient's relation to the dividend. */
    term whole = term_binary(m->terms, is_signed ? TERM_SIGNED_DIVIDE : TERM_UNSIGNED_DIVIDE, a, b);
    quotient = facts_value(s->facts, whole, is_signed);
    if (linear_add(&value, &quotient, -divisor->low)) {
        linear remainder = facts_value(s->facts, result, is_signed);
        s->is_impossible |= !facts_add(&s->facts, value, (range){0, divisor->low - 1});
        if (is_remainder && linear_add(&value, &remainder, -1))
            s->is_impossible |= !facts_add(&s->facts, value, (range){0, 0});
    }
    return result;
}

static term shift(machine *m, term_op op, term a, term count)
{
    unsigned width = term_width(m->terms, a);
    uint64_t period = width <= 32 ? 32 : 64;
    count = facts_simplify(m->state->facts, count);
    if (facts_term_bounds(m->state->facts, count, false).high >= period)
        count = term_binary(m->terms, TERM_AND, count, term_constant(m->terms, period - 1, width));
    const term_node *amount = term_at(m->terms, count);
    if (op == TERM_SHIFT_LEFT || amount->op != TERM_CONSTANT || term_is_constant(m->terms, a) ||
        amount->value < 1 || amount->value > 16 || amount->value + 1 >= width)
        return term_binary(m->terms, op, a, count);
    linear value = facts_value(m->state->facts, a, op == TERM_ARITHMETIC_SHIFT);
    if (!term_has(m->terms, a, TERM_HAS_BASE) && linear_divide(&value, (wide)1 << amount->value))
        return linear_term(m->terms, &value, width);
    term result = term_binary(m->terms, op, a, count);
    linear quotient = facts_value(m->state->facts, result, op == TERM_ARITHMETIC_SHIFT);
    if (!m->state->is_exact && !term_has(m->terms, a, TERM_HAS_BASE) &&
        linear_add(&value, &quotient, -((wide)1 << amount->value)))
        m->state->is_impossible |=
            !facts_add(&m->state->facts, value, (range){0, ((wide)1 << amount->value) - 1});
    return result;
}

/* Only a program that multiplies two variables itself pays for relations between products. */
static void note_product(machine *m, term a, term b)
{
    world *w = m->state->world;
    if (m->at->operands[0].kind != IR_REGISTER || m->at->operands[1].kind != IR_REGISTER ||
        term_has(m->terms, a, TERM_HAS_BASE) || term_has(m->terms, b, TERM_HAS_BASE))
        return;
    w->has_products |= !m->at->function->is_model;
    if (w->has_products && w->relates_numbers)
        state_relate_product(m->state, a, b);
}

/* Where an address lies within a word has few cases, and each is a constant from then on. A proof
 * can then count the rounds of a loop that steps to the next word. */
static term settle_misalignment(machine *m, term low_bits)
{
    for (uint64_t value = 0; !state_is_over(m->state); value++)
        if (value == (uint64_t)term_at(m->terms, low_bits)->high ||
            state_choose(m->state, term_equals_constant(m->terms, low_bits, (int64_t)value)))
            return term_constant(m->terms, value, term_width(m->terms, low_bits));
    return low_bits;
}

term compute_binary(machine *m, term a, term b)
{
    static const term_op ops[] = {
        [IR_MULTIPLY] = TERM_MULTIPLY,
        [IR_UNSIGNED_DIVIDE] = TERM_UNSIGNED_DIVIDE,
        [IR_SIGNED_DIVIDE] = TERM_SIGNED_DIVIDE,
        [IR_UNSIGNED_REMAINDER] = TERM_UNSIGNED_REMAINDER,
        [IR_SIGNED_REMAINDER] = TERM_SIGNED_REMAINDER,
        [IR_AND] = TERM_AND,
        [IR_OR] = TERM_OR,
        [IR_XOR] = TERM_XOR,
        [IR_SHIFT_LEFT] = TERM_SHIFT_LEFT,
        [IR_LOGICAL_SHIFT_RIGHT] = TERM_LOGICAL_SHIFT,
        [IR_ARITHMETIC_SHIFT_RIGHT] = TERM_ARITHMETIC_SHIFT,
    };
    ir_opcode opcode = m->at->opcode;
    if (ir_is_comparison(opcode))
        return compare_values(m, opcode, a, b);
    if (opcode == IR_ADD || opcode == IR_SUBTRACT)
        return term_add_scaled(m->terms, a, b, opcode == IR_ADD ? 1 : UINT64_MAX);
    /* Only a region's base has a known alignment. */
    if (materialise_bases(m, a) || materialise_bases(m, b))
        return 0;
    if (opcode >= IR_SHIFT_LEFT)
        return shift(m, ops[opcode], a, b);
    /* The facts know nothing about what a guide decides, and a table's term is costly to bound. */
    a = is_guided(m->state, a) ? a : facts_simplify(m->state->facts, a);
    b = is_guided(m->state, b) ? b : facts_simplify(m->state->facts, b);
    if (opcode >= IR_UNSIGNED_DIVIDE && opcode <= IR_SIGNED_REMAINDER)
        return divide(m, ops[opcode], a, b);
    if (opcode == IR_MULTIPLY && !m->state->is_exact)
        note_product(m, a, b);
    term result = term_binary(m->terms, ops[opcode], a, b);
    bool is_misalignment =
        opcode == IR_AND && (uint64_t)term_at(m->terms, result)->high < WORD_BYTES &&
        term_at(m->terms, result)->low >= 0 && !m->state->is_exact &&
        m->state->world->relates_numbers && !term_is_constant(m->terms, result) &&
        term_has(m->terms, result, TERM_HAS_BASE) && !term_has(m->terms, result, TERM_HAS_SYMBOL);
    return is_misalignment ? settle_misalignment(m, result) : result;
}

/* The bits that can be the lowest 1 of a number that is not 0. */
static uint64_t possible_lowest_bits(machine *m, term a)
{
    const term_node *node = term_at(m->terms, a);
    uint64_t largest = (uint64_t)facts_term_bounds(m->state->facts, a, false).high;
    uint64_t bits =
        ~node->zeros & bit_mask(node->width) & (UINT64_MAX >> __builtin_clzll(largest | 1));
    return node->ones ? bits & (node->ones ^ (node->ones - 1)) : bits;
}

/* The result's range is what an index needs, so a proof tells only a few bits apart. */
term count_trailing_zeros(machine *m, term a)
{
    enum { MOST_CASES = 4 };
    state *s = m->state;
    unsigned width = term_width(m->terms, a);
    if (materialise_bases(m, a) || !check_initialised(m, a))
        return 0;
    a = facts_simplify(s->facts, a);
    uint64_t bits =
        state_choose(s, term_equals_constant(m->terms, a, 0)) ? 0 : possible_lowest_bits(m, a);
    if (!bits)
        return term_constant(m->terms, width, width);
    unsigned lowest = (unsigned)__builtin_ctzll(bits),
             highest = 63U - (unsigned)__builtin_clzll(bits);
    if (!s->is_exact && __builtin_popcountll(bits) > MOST_CASES) {
        term count = state_symbol(s, width, term_at(m->terms, a)->flags & TERM_GUESS);
        s->is_impossible |=
            !facts_add(&s->facts, facts_value(s->facts, count, true), (range){lowest, highest});
        return count;
    }
    for (unsigned i = lowest; !s->is_exact && i < highest; i++)
        if (bits >> i & 1 && state_choose(s, term_slice(m->terms, a, i, 1)))
            return term_constant(m->terms, i, width);
    term count = term_constant(m->terms, highest, width);
    for (unsigned i = highest; s->is_exact && i-- > lowest;)
        count = term_ite(m->terms, term_slice(m->terms, a, i, 1), term_constant(m->terms, i, width),
                         count);
    return count;
}
