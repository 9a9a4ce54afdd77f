/* IR_FLOAT. A float is its bits, and operations on known bits are computed. Any other operation
 * gives a stand-in with a range, and is remembered. Floats matter to memory only when they are
 * compared or become integers, so that is where the cases are told apart, by conditions on the
 * values that the float was computed from:
 *
 *     double ratio = n / 100.0;     a stand-in
 *     if (ratio < 1)                forks on n <= 99
 *         a[(int)(ratio * 10)]      forks on n <= 9, n <= 19 ..., or is a stand-in up to 9
 */
#include "exec/float/cases.h"
#include "exec/float/extended.h"
#include "exec/float/relations.h"
#include "exec/machine.h"
#include "smg/guide.h"

#include <math.h>

enum { MOST_OPERANDS = 4, EXACT_CASES = 24, ABSTRACT_CASES = 8, COMPARISON_CASES = 8 };
enum { WHOLE_DEPTH = 10, STAND_IN_DEPTH = 2 };

/* The origins of the roots' values. */
static unsigned root_flags(const machine *m, const float_formula *f)
{
    unsigned flags = 0;
    for (uint8_t i = 0; i < f->count; i++)
        if (!f->nodes[i].at)
            flags |= term_at(m->terms, f->nodes[i].value)->flags;
    return flags & TERM_ORIGIN_FLAGS & ~TERM_UNINITIALISED;
}

/* A stand-in keeps what forbids a finding, but is no pointer from outside. */
static term stand_in(machine *m, unsigned flags)
{
    return state_symbol(m->state, m->at->results->width,
                        TERM_APPROXIMATE | (flags & (TERM_UNINITIALISED | TERM_GUESS)));
}

/* The sign is a bit of its own, so these functions are exact on any value. 0 for the others. */
static term change_sign(machine *m, const term *operands)
{
    const char *name = m->at->float_operation == IR_FLOAT_FUNCTION ? m->at->text : "";
    unsigned top = m->at->results->width - 1U;
    term sign = 0;
    if (strcmp(name, "fabs") == 0)
        sign = m->terms->truth[0];
    else if (strcmp(name, "negate") == 0)
        sign = term_not(m->terms, term_slice(m->terms, operands[0], top, 1));
    else if (strcmp(name, "copysign") == 0)
        sign = term_slice(m->terms, operands[1], top, 1);
    return sign ? term_concat(m->terms, sign, term_slice(m->terms, operands[0], 0, top)) : 0;
}

static term compute_number(machine *m, const term *operands)
{
    float_formula f;
    bool divides = m->at->float_operation == IR_FLOAT_DIVIDE;
    formula_read(&f, m->state, m->at, operands, divides);
    float_range known = formula_float_result(&f);
    if (divides)
        known = narrow_quotient(m->state, &f, known);
    if (known.ranks.low == known.ranks.high && !known.has_nan)
        return term_constant(m->terms,
                             (uint64_t)float_exchange((uint64_t)known.ranks.low, known.width),
                             known.width);
    term result = change_sign(m, operands);
    result = result ? result : stand_in(m, root_flags(m, &f));
    if (result != operands[0] && result != operands[1])
        float_remember(m->state, result, operands);
    float_state_range(m->state, result, known);
    return result;
}

/* What the roots say about the other floats must outlive the records, and the roots. */
static void state_ranges(state *s, const float_formula *f)
{
    float_range ranges[FORMULA_NODES];
    formula_ranges(f, ranges);
    for (uint8_t i = 0; i < f->count; i++)
        if (!f->nodes[i].is_integer)
            float_state_range(s, f->nodes[i].value, ranges[i]);
}

static term single_result(machine *m, const float_formula *f)
{
    range results = formula_results(f);
    state_ranges(m->state, f);
    m->state->is_impossible |= results.low > results.high;
    return term_constant(m->terms, (uint64_t)results.low, m->at->results->width);
}

static bool is_decided(const float_formula *f)
{
    range results = formula_results(f);
    return results.low >= results.high;
}

/* Whether a finding may still be confirmed on the path, and may pick the roots' values. */
static bool may_pick_roots(const machine *m, const float_formula *f)
{
    return m->state->is_exact && !m->state->inexact &&
           !(root_flags(m, f) & (TERM_APPROXIMATE | TERM_GUESS | TERM_FOREIGN));
}

static term is_number(machine *m, term rank)
{
    unsigned width = term_width(m->terms, rank);
    term lowest = term_constant(m->terms, (uint64_t)float_rank(-INFINITY, width), width);
    term highest = term_constant(m->terms, (uint64_t)float_rank(INFINITY, width), width);
    return term_and(m->terms, term_less_equal(m->terms, lowest, rank, true),
                    term_less_equal(m->terms, rank, highest, true));
}

/* The ranks order the numbers, but for the two zeros. */
static term is_less(machine *m, term a, term b)
{
    term are_zeros = term_and(m->terms, term_equals_constant(m->terms, a, UINT64_MAX),
                              term_equals_constant(m->terms, b, 0));
    if (state_decide(m->state, are_zeros) == ANSWER_NO)
        are_zeros = m->terms->truth[0];
    return term_and(m->terms, term_less(m->terms, a, b, true), term_not(m->terms, are_zeros));
}

static term compare_bits(machine *m, const term *operands)
{
    terms *table = m->terms;
    term a = term_float_rank(table, operands[0]), b = term_float_rank(table, operands[1]);
    bool is_opposite = m->at->size & IR_FLOAT_IS_NAN;
    uint64_t orders = is_opposite ? ~m->at->size : m->at->size;
    term less = is_less(m, a, b), greater = is_less(m, b, a);
    term holds = table->truth[0];
    if (orders & IR_FLOAT_IS_EQUAL)
        holds = term_and(table, orders & IR_FLOAT_IS_LESS ? table->truth[1] : term_not(table, less),
                         orders & IR_FLOAT_IS_GREATER ? table->truth[1] : term_not(table, greater));
    else
        holds = term_or(table, orders & IR_FLOAT_IS_LESS ? less : holds,
                        orders & IR_FLOAT_IS_GREATER ? greater : holds);
    term are_numbers = term_and(table, is_number(m, a), is_number(m, b));
    if (state_decide(m->state, are_numbers) != ANSWER_YES)
        holds = term_and(table, are_numbers, holds);
    return is_opposite ? term_not(table, holds) : holds;
}

/* A case has a constant result, which would hide from a finding that it rests on a guess. */
static bool must_show_guess(const machine *m, const float_formula *f)
{
    return m->state->is_exact && root_flags(m, f) & TERM_GUESS;
}

static term compare(machine *m, const term *operands)
{
    state *s = m->state;
    float_formula f;
    formula_read(&f, s, m->at, operands, WHOLE_DEPTH);
    if (must_show_guess(m, &f))
        return compare_bits(m, operands);
    if (is_decided(&f) || choose_float_case(s, &f, COMPARISON_CASES))
        return single_result(m, &f);
    state_ranges(s, &f);
    bool is_exact = !term_has(m->terms, operands[0], TERM_APPROXIMATE) &&
                    !term_has(m->terms, operands[1], TERM_APPROXIMATE);
    if (!is_exact && may_pick_roots(m, &f))
        sample_float_cases(s, &f);
    /* Cases on a stand-in confirm nothing, but they still narrow its range. */
    for (unsigned depth = STAND_IN_DEPTH + 1; depth-- > 0;) {
        formula_read(&f, s, m->at, operands, depth);
        if (choose_float_case(s, &f, COMPARISON_CASES))
            return single_result(m, &f);
    }
    return compare_bits(m, operands);
}

static bool has_only_integer_roots(const float_formula *f)
{
    for (uint8_t i = 0; i < f->count; i++)
        if (formula_is_root(&f->nodes[i]) && !f->nodes[i].is_integer)
            return false;
    return true;
}

/* An integer that a float holds exactly comes back as it was. */
static term round_trip(machine *m, const float_formula *f)
{
    const float_node *node = &f->nodes[f->operands[0]], *root = &f->nodes[node->operands[0]];
    wide most = (wide)1 << (node->width == 32 ? 24 : 53);
    range fitting =
        range_of_width(m->at->results->width, m->at->float_operation == IR_FLOAT_TO_SIGNED);
    if (!node->at || !root->is_integer ||
        !range_within(root->known, range_meet(fitting, (range){-most, most})))
        return 0;
    return term_resize(m->terms, root->value, m->at->results->width, root->is_signed);
}

static term bounded_stand_in(machine *m, const float_formula *f)
{
    bool is_signed = m->at->float_operation == IR_FLOAT_TO_SIGNED;
    unsigned width = m->at->results->width;
    range results = formula_results(f);
    term result = stand_in(m, root_flags(m, f));
    m->state->is_impossible |= results.low > results.high;
    term low = term_constant(m->terms, (uint64_t)results.low, width);
    term high = term_constant(m->terms, (uint64_t)results.high, width);
    state_assume_known(m->state, term_less_equal(m->terms, low, result, is_signed));
    state_assume_known(m->state, term_less_equal(m->terms, result, high, is_signed));
    relate_conversion(m->state, f, result);
    return result;
}

/* A proof needs cases only to relate the result to integers. */
static term convert(machine *m, const term *operands)
{
    state *s = m->state;
    float_formula f;
    formula_read(&f, s, m->at, operands, WHOLE_DEPTH);
    term same = round_trip(m, &f);
    if (same)
        return same;
    if (must_show_guess(m, &f))
        return bounded_stand_in(m, &f);
    bool may_pick = may_pick_roots(m, &f);
    bool needs_cases = may_pick || (!s->is_exact && has_only_integer_roots(&f));
    if (is_decided(&f) ||
        (needs_cases && choose_float_case(s, &f, s->is_exact ? EXACT_CASES : ABSTRACT_CASES)))
        return single_result(m, &f);
    if (may_pick)
        sample_float_cases(s, &f);
    return bounded_stand_in(m, &f);
}

term compute_float(machine *m)
{
    const ir_instruction *at = m->at;
    term operands[MOST_OPERANDS] = {0};
    uint64_t bits[MOST_OPERANDS] = {0}, folded = 0;
    unsigned flags = 0;
    bool is_known = true, is_uninitialised = false;
    for (uint32_t i = 0; i < MAX(at->operand_count, 2); i++) {
        operands[i] = i < at->operand_count ? operand_value(m, i) : operands[0];
        const term_node *node = term_at(m->terms, operands[i]);
        node = term_at(m->terms, node->uninitialised ? facts_simplify(m->state->facts, operands[i])
                                                     : state_pin(m->state, operands[i]));
        is_known &= node->op == TERM_CONSTANT;
        is_uninitialised |= node->uninitialised != 0;
        flags |= node->flags & ~TERM_UNINITIALISED;
        bits[i] = node->value;
    }
    if (is_known && !float_may_be_unrounded(at) &&
        (at->count ? float_fold_extended : float_fold)(at, bits, &folded))
        return term_constant(m->terms, folded, at->results->width);
    /* Cases on an uninitialised value would hide it from the check for such values. */
    if (is_uninitialised || flags & TERM_HAS_BASE || at->operand_count > 2 || at->count)
        return stand_in(m, flags | (is_uninitialised ? TERM_UNINITIALISED : 0));
    if (at->float_operation == IR_FLOAT_COMPARE)
        return compare(m, operands);
    if (at->float_operation == IR_FLOAT_TO_SIGNED || at->float_operation == IR_FLOAT_TO_UNSIGNED)
        return convert(m, operands);
    return compute_number(m, operands);
}
