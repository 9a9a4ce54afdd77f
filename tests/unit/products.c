/* What the facts learn about products, and the products that a join finds, held against concrete
 * values. The numbers have 16 bits and are often large, so that many products wrap around. */
#include "logic/generalise.h"
#include "logic/model.h"
#include "support/random.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#ifndef ROUNDS
#define ROUNDS 1000
#endif

enum { WIDTH = 16, SYMBOLS = 4 };

/* Facts that are all true of one execution, whose values are the model. */
typedef struct execution {
    terms *terms;
    uint64_t *seed;
    model values;
    facts *facts;
} execution;

static term symbol(const execution *run, unsigned index)
{
    return term_symbol(run->terms, index, 0, WIDTH, 0);
}

static term random_factor(execution *run)
{
    term t = symbol(run, pick_below(run->seed, SYMBOLS));
    switch (pick_below(run->seed, 8)) {
    case 0:
        return term_constant(run->terms, pick_below(run->seed, 4), WIDTH);
    case 1:
        return term_add_constant(run->terms, t, (int)pick_below(run->seed, 3) - 1);
    case 2:
        return term_scale(run->terms, t, 2);
    case 3:
        return term_subtract(run->terms, t, symbol(run, pick_below(run->seed, SYMBOLS)));
    default:
        return t;
    }
}

static void take_branch(execution *run, term condition)
{
    bool holds = model_evaluate(run->terms, &run->values, condition);
    assert_true(facts_assume(&run->facts, holds ? condition : term_not(run->terms, condition)));
}

static void take_random_branch(execution *run)
{
    terms *table = run->terms;
    term a = random_factor(run);
    term b = random_factor(run);
    term limit = term_constant(table, UINT64_MAX >> pick_below(run->seed, 2) * 49, WIDTH);
    term divisor = pick_below(run->seed, 2) ? b : term_or(table, b, random_factor(run));
    const term bounds[] = {b, b, term_constant(table, 1U << pick_below(run->seed, WIDTH), WIDTH),
                           term_binary(table, TERM_UNSIGNED_DIVIDE, limit, divisor)};
    take_branch(run, term_less_equal(table, a, bounds[pick_below(run->seed, 4)], false));
}

static execution random_execution(terms *table, uint64_t *seed)
{
    execution run = {table, seed, .facts = facts_new(table)};
    for (unsigned i = 0; i < SYMBOLS; i++)
        map_put(&run.values.values, symbol(&run, i),
                pick_below(seed, 2U << pick_below(seed, pick_below(seed, 2) ? 8 : WIDTH)));
    for (unsigned left = 2 + pick_below(seed, 6); left-- > 0;)
        take_random_branch(&run);
    return run;
}

static wide value_of(const terms *table, model *values, atom a)
{
    uint64_t bits = model_evaluate(table, values, atom_term(a));
    return atom_is_signed(a) ? (wide)signed_value(bits, term_width(table, atom_term(a)))
                             : (wide)bits;
}

static void assert_facts_hold(const facts *f, model *values)
{
    vec_each (known, &f->ranges)
        assert_true(range_holds(known->range, value_of(f->terms, values, known->atom)));
    vec_each (r, &f->relations) {
        wide total = 0;
        for (uint32_t i = 0; i < r->sum.count; i++)
            total += r->sum.factors[i] * value_of(f->terms, values, r->sum.atoms[i]);
        assert_true(range_holds(r->bounds, total) != r->is_exclusion);
    }
}

static void execution_free(execution *run)
{
    model_free(&run->values);
    facts_release(run->facts);
}

static void what_is_learnt_about_products_is_true(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    unsigned learnt = 0;
    for (uint64_t round = 0, seed = 1; round < ROUNDS; round++) {
        execution run = random_execution(&table, &seed);
        term_list held = {0};
        for (int i = 0; i < 3; i++) {
            term a = random_factor(&run);
            term b = pick_below(&seed, 4) ? symbol(&run, 0) : random_factor(&run);
            uint32_t before = run.facts->relations.count;
            facts_relate_product(&run.facts, a, b, &held);
            learnt += run.facts->relations.count > before;
            assert_facts_hold(run.facts, &run.values);
            uint64_t exact =
                model_evaluate(&table, &run.values, a) * model_evaluate(&table, &run.values, b);
            vec_push(&held, term_binary(&table, TERM_MULTIPLY, a, b));
            assert_true(range_holds(facts_term_bounds(run.facts, vec_last(&held), false),
                                    exact & bit_mask(WIDTH)));
            assert_true(exact <= bit_mask(WIDTH) || !facts_product_fits(run.facts, a, b));
            take_random_branch(&run);
        }
        vec_free(&held);
        execution_free(&run);
    }
    assert_true(learnt > ROUNDS / 10);
    terms_free(&table);
}

/* A dimension that became a symbol tells that symbol's value. */
static void check_side(execution *run, int side, const dimension_list *dimensions,
                       const facts *joined)
{
    model values = {0};
    bool is_solved = true;
    vec_each (place, dimensions) {
        uint64_t value = model_evaluate(run->terms, &run->values, place->sides[side]);
        bool is_symbol = term_at(run->terms, place->result)->op == TERM_SYMBOL;
        is_solved = is_solved && (is_symbol || term_is_constant(run->terms, place->result));
        if (is_symbol)
            map_put(&values.values, place->result, value);
    }
    if (is_solved)
        assert_facts_hold(joined, &values);
    model_free(&values);
}

static bool has_product(const facts *f)
{
    vec_each (r, &f->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            if (term_at(f->terms, atom_term(r->sum.atoms[i]))->op == TERM_MULTIPLY)
                return true;
    return false;
}

static void a_product_that_a_join_finds_holds_on_both_sides(void **unused)
{
    (void)unused;
    terms table;
    terms_init(&table);
    unsigned found = 0;
    for (uint64_t round = 0, seed = 2; round < ROUNDS; round++) {
        execution runs[] = {random_execution(&table, &seed), random_execution(&table, &seed)};
        dimension_list dimensions = {0};
        vec_resize(&dimensions, 3);
        for (int side = 0; side < 2; side++) {
            term a = dimensions.items[0].sides[side] = random_factor(&runs[side]);
            term b = dimensions.items[1].sides[side] = random_factor(&runs[side]);
            dimensions.items[2].sides[side] = term_binary(
                &table, TERM_MULTIPLY, a, pick_below(&seed, 4) ? b : random_factor(&runs[side]));
        }
        for (int side = 0; side < 2; side++)
            for (unsigned i = 0; i < SYMBOLS; i++)
                take_branch(&runs[side],
                            term_less(&table, symbol(&runs[side], i),
                                      term_constant(&table, 1 << WIDTH / 2, WIDTH), false));
        facts *joined = facts_new(&table);
        generalise(&(generalisation){.sides = {runs[0].facts, runs[1].facts},
                                     .dimensions = &dimensions,
                                     .relates = true,
                                     .finds_products = true},
                   &joined);
        found += has_product(joined);
        for (int side = 0; side < 2; side++) {
            check_side(&runs[side], side, &dimensions, joined);
            execution_free(&runs[side]);
        }
        facts_release(joined);
        vec_free(&dimensions);
    }
    assert_true(found > ROUNDS / 50);
    terms_free(&table);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_learnt_about_products_is_true),
        cmocka_unit_test(a_product_that_a_join_finds_holds_on_both_sides),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
