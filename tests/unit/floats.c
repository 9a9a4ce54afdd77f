/* Interval arithmetic on floats against the computed results: whatever the operands are within
 * their ranges, the result must lie in the range that was given for it. */
#include "exec/float/range.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { ROUNDS = 2000 };

/* A range of ranks, and one float in it. */
typedef struct sample {
    float_range range;
    double value;
} sample;

static uint64_t random_bits(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return *seed ^ *seed >> 29;
}

/* Mostly at or next to the numbers at which functions change their behaviour. */
static wide random_rank(uint64_t *seed, unsigned width)
{
    static const double numbers[] = {0,     0.5,    1,      2,      3,       7.25,
                                     1e-30, 0x1p31, 0x1p63, 0x1p64, INFINITY};
    uint64_t choice = random_bits(seed) >> 8;
    if (choice % 4 == 0)
        return signed_value(random_bits(seed), width);
    double number = numbers[choice / 4 % COUNT_OF(numbers)];
    return float_rank(choice >> 20 & 1 ? -number : number, width) + (wide)(choice >> 24) % 3 - 1;
}

static sample random_sample(uint64_t *seed, unsigned width)
{
    wide rank = random_rank(seed, width);
    range ranks = {rank, rank};
    for (uint64_t more = (random_bits(seed) >> 8) % 3; more; more--) {
        wide other = random_rank(seed, width);
        ranks = range_hull(ranks, (range){other, other});
    }
    return (sample){float_range_of_ranks(ranks, width), float_of_rank(rank, width)};
}

static void check_function(const char *name, unsigned width, uint64_t *seed)
{
    const float_function *function =
        float_function_of(&(ir_instruction){.float_operation = IR_FLOAT_FUNCTION, .text = name});
    assert_non_null(function);
    for (int round = 0; round < ROUNDS; round++) {
        bool is_same = function->unary || round % 8 == 0;
        sample a = random_sample(seed, width), b = is_same ? a : random_sample(seed, width);
        float_range range = float_range_apply(function, width, a.range, b.range, is_same);
        double result = float_apply(function, width, a.value, b.value);
        if (isnan(result) ? !range.has_nan : !range_holds(range.ranks, float_rank(result, width)))
            fail_msg("%s(%a, %a) is %a, outside its range", name, a.value, b.value, result);
    }
}

static void results_lie_in_their_ranges(void **unused)
{
    static const char *const names[] = {
        "add",   "subtract", "multiply", "divide", "fmod",  "negate", "ldexp",    "fabs",  "ceil",
        "floor", "trunc",    "round",    "rint",   "sqrt",  "logb",   "copysign", "fmin",  "fmax",
        "fdim",  "acos",     "acosh",    "asin",   "asinh", "atan",   "atanh",    "cbrt",  "cosh",
        "erf",   "erfc",     "exp",      "exp10",  "exp2",  "expm1",  "log",      "log10", "log1p",
        "log2",  "sinh",     "tanh",     "atan2",  "hypot", "pow",    "cos",      "sin",   "tan"};
    (void)unused;
    uint64_t seed = 1;
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++)
        check_function(names[i / 2], i % 2 ? 32 : 64, &seed);
}

static void conversions_lie_in_their_ranges(void **unused)
{
    (void)unused;
    uint64_t seed = 2;
    for (unsigned round = 0; round < 32 * ROUNDS; round++) {
        ir_operand integer = {.width = round & 1 ? 32 : 64};
        ir_instruction at = {.float_operation =
                                 round & 2 ? IR_FLOAT_TO_SIGNED : IR_FLOAT_TO_UNSIGNED,
                             .results = &integer,
                             .size = round >> 2 & 3};
        sample a = random_sample(&seed, round & 16 ? 32 : 64);
        range results = float_range_convert(&at, a.range);
        wide result = 0;
        if (float_to_integer(&at, a.value, &result))
            assert_true(range_holds(results, result));
        else
            assert_true(results.high - results.low == (wide)bit_mask(integer.width));
    }
}

static void comparisons_lie_in_their_ranges(void **unused)
{
    (void)unused;
    uint64_t seed = 3;
    for (unsigned round = 0; round < 16 * ROUNDS; round++) {
        ir_instruction at = {.float_operation = IR_FLOAT_COMPARE, .size = round % 16};
        sample a = random_sample(&seed, 64), b = random_sample(&seed, 64);
        assert_true(range_holds(float_range_compare(&at, a.range, b.range, false),
                                (float_order(a.value, b.value) & at.size) != 0));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(results_lie_in_their_ranges),
                                       cmocka_unit_test(conversions_lie_in_their_ranges),
                                       cmocka_unit_test(comparisons_lie_in_their_ranges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
