/* The simplifier, the ranges, the linear relations, the join of numbers and the solver, each held
 * against exhaustive evaluation at small widths. */
#include "logic/generalise.h"
#include "logic/repair.h"
#include "logic/solver.h"
#include "support/formulas.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 1000
#endif

/* Facts, and the inputs that satisfy what was assumed. */
typedef struct situation {
    facts *facts;
    term_list conditions;
    bool admits[INPUT_COUNT];
    unsigned count;
    bool is_refuted;
} situation;

static situation random_situation(terms *table, uint64_t *seed)
{
    situation s = {.facts = facts_new(table)};
    memset(s.admits, true, sizeof s.admits);
    for (unsigned left = 1 + pick_below(seed, 4); left-- > 0 && !s.is_refuted;) {
        formula condition = random_comparison(table, seed, 2, pick_below(seed, 4) != 0);
        for (unsigned i = 0; i < INPUT_COUNT; i++)
            s.admits[i] = s.admits[i] && condition.values[i];
        vec_push(&s.conditions, condition.term);
        s.is_refuted = !facts_assume(&s.facts, condition.term);
    }
    for (unsigned i = 0; i < INPUT_COUNT; i++)
        s.count += s.admits[i];
    return s;
}

static void situation_free(situation *s)
{
    facts_release(s->facts);
    vec_free(&s->conditions);
}

static void simplified_terms_keep_their_values(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        formula f = random_formula(&table, &seed, 1 + pick_below(&seed, 12), 1 + round % 4, false);
        const term_node *node = term_at(&table, f.term);
        assert_int_equal(node->width, f.width);
        for (unsigned i = 0; i < INPUT_COUNT; i += 1 + round % 5) {
            model m = input_model(&table, i);
            assert_int_equal(model_evaluate(&table, &m, f.term), f.values[i]);
            assert_false((f.values[i] & node->zeros) | (~(uint64_t)f.values[i] & node->ones));
            assert_true(
                range_holds((range){node->low, node->high}, signed_value(f.values[i], f.width)));
            model_free(&m);
        }
    }
    terms_free(&table);
}

static unsigned check_questions(terms *table, uint64_t *seed, const situation *s)
{
    formula question = random_comparison(table, seed, 2, pick_below(seed, 4) != 0);
    formula number = random_formula(table, seed, 8, 2, pick_below(seed, 2));
    answer decided = facts_decide(s->facts, question.term);
    range as_signed = facts_term_bounds(s->facts, number.term, true);
    range as_unsigned = facts_term_bounds(s->facts, number.term, false);
    for (unsigned i = 0; i < INPUT_COUNT; i++) {
        if (!s->admits[i])
            continue;
        assert_int_not_equal(decided, question.values[i] ? ANSWER_NO : ANSWER_YES);
        assert_true(range_holds(as_signed, signed_value(number.values[i], 8)));
        assert_true(range_holds(as_unsigned, number.values[i]));
    }
    return decided != ANSWER_MAYBE && !term_is_constant(table, question.term);
}

static void facts_claim_only_what_holds(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    unsigned decided = 0;
    for (uint64_t round = 0, seed = 2; round < ROUNDS; round++) {
        situation s = random_situation(&table, &seed);
        assert_false((s.is_refuted || facts_are_refuted(s.facts)) && s.count);
        for (int i = 0; i < 4 && s.count; i++)
            decided += check_questions(&table, &seed, &s);
        situation_free(&s);
    }
    assert_true(decided > ROUNDS / 20);
    terms_free(&table);
}

/* A formula of the first input alone, which has few enough bits to be taken case by case. */
static formula of_first_input(terms *table, formula f)
{
    f.term = term_replace(table, f.term, input_symbol(table, 1), input_symbol(table, 0));
    for (unsigned i = 0; i < INPUT_COUNT; i++) {
        unsigned first = i % (1 << INPUT_BITS);
        f.values[i] = f.values[first | first << INPUT_BITS];
    }
    return f;
}

static void cases_of_a_byte_keep_every_value_that_fits(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    unsigned decided = 0;
    for (uint64_t round = 0, seed = 5; round < ROUNDS; round++) {
        formula known = of_first_input(&table, random_comparison(&table, &seed, 3, false));
        formula asked = of_first_input(&table, random_comparison(&table, &seed, 3, false));
        facts *f = facts_new(&table);
        bool is_possible = facts_assume(&f, known.term);
        answer found = is_possible ? facts_decide(f, asked.term) : ANSWER_MAYBE;
        for (unsigned i = 0; i < 1 << INPUT_BITS; i++) {
            if (!known.values[i])
                continue;
            assert_true(is_possible);
            assert_true(range_holds(facts_term_bounds(f, input_symbol(&table, 0), false), i));
            assert_int_not_equal(found, asked.values[i] ? ANSWER_NO : ANSWER_YES);
        }
        decided += found != ANSWER_MAYBE && !term_is_constant(&table, asked.term);
        facts_release(f);
    }
    assert_true(decided > ROUNDS / 20);
    terms_free(&table);
}

/* Whether the result can take the values that the side has at this input. */
static bool admits(terms *table, const facts *f, const dimension_list *dimensions,
                   const formula *side, unsigned input)
{
    facts *narrowed = facts_share((facts *)f);
    bool is_possible = true;
    for (uint32_t i = 0; i < dimensions->count && is_possible; i++)
        is_possible =
            facts_assume(&narrowed, term_equals_constant(table, dimensions->items[i].result,
                                                         side[i].values[input]));
    facts_release(narrowed);
    return is_possible;
}

static term matched(void *matches, term symbol)
{
    return (term)map_get(matches, symbol);
}

/* With its symbols replaced by what they stand for, the result is the side again. */
static void check_matches(terms *table, const dimension_list *dimensions, map *matches,
                          const situation *side, const formula *values)
{
    rewriter r = {table, matched, matches, TERM_HAS_SYMBOL, 0, {0}};
    for (uint32_t i = 0; i < dimensions->count; i++) {
        term restored = term_rewrite(&r, dimensions->items[i].result);
        for (unsigned input = 0; input < INPUT_COUNT; input += 7) {
            model m = input_model(table, input);
            assert_true(!side->admits[input] ||
                        model_evaluate(table, &m, restored) == values[i].values[input]);
            model_free(&m);
        }
    }
    map_free(&r.done);
}

static void check_join(terms *table, uint64_t *seed, const situation sides[2])
{
    enum { SLOTS = 3 };
    formula values[2][SLOTS];
    dimension_list dimensions = {0};
    for (int i = 0; i < SLOTS; i++) {
        for (int side = 0; side < 2; side++)
            values[side][i] = random_formula(table, seed, 8, pick_below(seed, 2), true);
        vec_push(&dimensions, (dimension){.sides = {values[0][i].term, values[1][i].term}});
    }
    map matches = {0};
    static const int64_t thresholds[] = {3, 10};
    generalisation request = {.sides = {sides[0].facts, sides[1].facts},
                              .dimensions = &dimensions,
                              .relates = true,
                              .follows_cursors = pick_below(seed, 2),
                              .matches = &matches,
                              .widening = pick_below(seed, 3) * 10,
                              .thresholds = thresholds,
                              .threshold_count = COUNT_OF(thresholds)};
    facts *joined = facts_new(table);
    generalise(&request, &joined);
    check_matches(table, &dimensions, &matches, &sides[1], values[1]);
    for (unsigned input = 0; input < INPUT_COUNT; input += 1 + pick_below(seed, 16))
        for (int side = 0; side < 2; side++)
            assert_true(!sides[side].admits[input] ||
                        admits(table, joined, &dimensions, values[side], input));
    /* What the result is said to cover, it must admit too. */
    for (int i = 0; i < SLOTS; i++) {
        values[1][i] = pick_below(seed, 3) ? values[1][i] : random_formula(table, seed, 8, 0, true);
        dimensions.items[i].sides[0] = dimensions.items[i].result;
        dimensions.items[i].sides[1] = values[1][i].term;
    }
    request.sides[0] = joined;
    bool covers = generalisation_covers(&request);
    for (unsigned input = 0; covers && input < INPUT_COUNT; input += 1 + pick_below(seed, 16))
        assert_true(!sides[1].admits[input] ||
                    admits(table, joined, &dimensions, values[1], input));
    if (covers)
        check_matches(table, &dimensions, &matches, &sides[1], values[1]);
    map_free(&matches);
    facts_release(joined);
    vec_free(&dimensions);
}

static void joined_and_widened_numbers_cover_both_sides(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    for (uint64_t round = 0, seed = 3; round < ROUNDS; round++) {
        situation sides[2];
        for (int side = 0; side < 2; side++)
            sides[side] = random_situation(&table, &seed);
        if (sides[0].count && sides[1].count)
            check_join(&table, &seed, sides);
        situation_free(&sides[0]);
        situation_free(&sides[1]);
    }
    terms_free(&table);
}

/* What is known of each node must not bound a number outside, since there may be no node. */
static void facts_about_nodes_hold_of_each_node_alone(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    term owned = term_symbol(&table, 0, 1, INPUT_BITS, 0);
    term pair[] = {owned, input_symbol(&table, 0)};
    linear gap = linear_atom(atom_of(owned, true));
    linear outside = linear_atom(atom_of(input_symbol(&table, 1), true));
    assert_true(linear_add(&gap, &outside, -1));
    for (uint64_t round = 0, seed = 6; round < ROUNDS / 10; round++) {
        wide most = (int)pick_below(&seed, 9) - 4, least = (int)pick_below(&seed, 8) - 4;
        facts *f = facts_new(&table);
        assert_true(facts_add(&f, linear_atom(atom_of(owned, true)), (range){least, 7}));
        assert_true(facts_add_for_nodes(&f, gap, (range){-WIDE_INFINITY, most}));
        assert_true(range_within(range_of_width(INPUT_BITS, true), facts_bounds(f, &outside)));
        range for_nodes = facts_bounds_for_nodes(f, &gap);
        rewriter take_out = {&table, term_replace_one, pair, TERM_HAS_LOCAL, 0, {0}};
        bool has_node = facts_import(&f, f, &take_out, true);
        range limits = facts_bounds(f, &outside);
        for (int node = (int)least; node < 8; node++)
            for (int limit = -8; limit < 8; limit++)
                assert_true(node - limit > most || (has_node && range_holds(limits, limit) &&
                                                    range_holds(for_nodes, node - limit)));
        assert_true(!has_node || limits.low >= MIN(least - most, 7));
        map_free(&take_out.done);
        facts_release(f);
    }
    terms_free(&table);
}

static void the_solver_agrees_with_enumeration(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    solver z3 = {.terms = &table};
    for (uint64_t round = 0, seed = 4; round < ROUNDS / 5; round++) {
        situation s = random_situation(&table, &seed);
        model m = {0};
        assert_int_equal(solver_witness(&z3, &s.conditions, NULL, &m),
                         s.count ? ANSWER_YES : ANSWER_NO);
        if (s.count)
            assert_true(
                s.admits[model_evaluate(&table, &m, input_symbol(&table, 0)) |
                         model_evaluate(&table, &m, input_symbol(&table, 1)) << INPUT_BITS]);
        model_free(&m);
        situation_free(&s);
    }
    assert_true(z3.queries > 0);
    solver_free(&z3);
    terms_free(&table);
}

/* The tables of cases answer these without Z3, and must be right both ways. */
static void the_solver_knows_every_case_of_a_byte(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    solver z3 = {.terms = &table};
    for (uint64_t round = 0, seed = 6; round < ROUNDS; round++) {
        formula known = of_first_input(&table, random_comparison(&table, &seed, 3, false));
        formula asked = of_first_input(&table, random_comparison(&table, &seed, 3, false));
        if (term_is_constant(&table, known.term) || term_is_constant(&table, asked.term))
            continue;
        bool is_possible = false;
        for (unsigned i = 0; i < 1 << INPUT_BITS; i++)
            is_possible |= known.values[i] && asked.values[i];
        assert_int_equal(solver_allows(&z3, asked.term, &(term_list){&known.term, 1, 1}, NULL),
                         is_possible ? ANSWER_YES : ANSWER_NO);
    }
    assert_int_equal(z3.queries, 0);
    solver_free(&z3);
    terms_free(&table);
}

static void a_repaired_model_fits_and_still_does_when_shrunk(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    input_cache cache = {0};
    unsigned possible = 0, repaired = 0;
    for (uint64_t round = 0, seed = 7; round < ROUNDS; round++) {
        situation s = random_situation(&table, &seed);
        model m = input_model(&table, pick_below(&seed, INPUT_COUNT));
        possible += s.count > 0;
        if (model_repair(&cache, &table, &s.conditions, &m, round)) {
            repaired++;
            model_shrink(&cache, &table, &s.conditions, &m);
            assert_true(
                s.admits[model_evaluate(&table, &m, input_symbol(&table, 0)) |
                         model_evaluate(&table, &m, input_symbol(&table, 1)) << INPUT_BITS]);
        }
        model_free(&m);
        situation_free(&s);
    }
    assert_true(repaired > possible * 3 / 4);
    input_cache_free(&cache);
    terms_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simplified_terms_keep_their_values),
        cmocka_unit_test(facts_claim_only_what_holds),
        cmocka_unit_test(cases_of_a_byte_keep_every_value_that_fits),
        cmocka_unit_test(joined_and_widened_numbers_cover_both_sides),
        cmocka_unit_test(facts_about_nodes_hold_of_each_node_alone),
        cmocka_unit_test(the_solver_agrees_with_enumeration),
        cmocka_unit_test(the_solver_knows_every_case_of_a_byte),
        cmocka_unit_test(a_repaired_model_fits_and_still_does_when_shrunk),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
