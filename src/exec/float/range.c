/* Most functions are monotone between a few landmarks: the infinities, the largest numbers, -1, 1
 * and the two zeros. So the ends of a result's range are among the results at the ends of the
 * operands' ranges and at the landmarks within them. */
#include "exec/float/range.h"

#include <math.h>

enum { MOST_POINTS = 11, LIBM_ERROR = 8 /* in ranks: twice what glibc's manual lists */ };

#define NO_RESULTS ((range){WIDE_INFINITY, -WIDE_INFINITY})

typedef struct points {
    double values[MOST_POINTS];
    unsigned count;
} points;

static range ranks_of_numbers(unsigned width)
{
    return (range){float_rank(-INFINITY, width), float_rank(INFINITY, width)};
}

float_range float_range_of_ranks(range ranks, unsigned width)
{
    range numbers = ranks_of_numbers(width);
    bool has_nan = ranks.low <= ranks.high && !range_within(ranks, numbers);
    return (float_range){width, range_meet(ranks, numbers), has_nan, has_nan};
}

float_range float_range_of_integers(range integers, unsigned width)
{
    range ranks = {float_rank(float_from_integer(integers.low, width), width),
                   float_rank(float_from_integer(integers.high, width), width)};
    return (float_range){width, integers.low <= integers.high ? ranks : NO_RESULTS, false, false};
}

float_range float_range_of_unrounded_integers(range integers, unsigned width)
{
    float_range result = float_range_of_integers(integers, width);
    if (integers.low <= integers.high) {
        result.ranks.low -= (wide)float_from_integer(integers.low, width) > integers.low;
        result.ranks.high += (wide)float_from_integer(integers.high, width) < integers.high;
    }
    return result;
}

float_range float_range_meet(float_range a, float_range b)
{
    return (float_range){a.width, range_meet(a.ranks, b.ranks), a.has_nan && b.has_nan,
                         a.has_signalling_nan && b.has_signalling_nan};
}

static double lowest(float_range a)
{
    return float_of_rank(a.ranks.low, a.width);
}

static double highest(float_range a)
{
    return float_of_rank(a.ranks.high, a.width);
}

static bool is_point(float_range a)
{
    return a.ranks.low == a.ranks.high && !a.has_nan;
}

static points points_of(float_range a)
{
    points result = {0};
    if (a.has_nan)
        result = (points){{NAN, -NAN, __builtin_nans("")}, a.has_signalling_nan ? 3 : 2};
    if (!float_range_has_numbers(a))
        return result;
    result.values[result.count++] = lowest(a);
    if (a.ranks.low == a.ranks.high)
        return result;
    result.values[result.count++] = highest(a);
    const wide landmarks[] = {0, float_rank(1, a.width), ranks_of_numbers(a.width).high - 1};
    for (size_t i = 0; i < 2 * COUNT_OF(landmarks); i++) {
        wide rank = i % 2 ? -1 - landmarks[i / 2] : landmarks[i / 2];
        if (rank > a.ranks.low && rank < a.ranks.high)
            result.values[result.count++] = float_of_rank(rank, a.width);
    }
    return result;
}

static void include(float_range *a, double value)
{
    wide rank = float_rank(value, a->width);
    a->has_signalling_nan |= float_is_signalling(value);
    if (isnan(value))
        a->has_nan = true;
    else
        a->ranks = range_hull(a->ranks, (range){rank, rank});
}

/* `unrounded` is the instruction, if it may not round. */
static float_range apply_at_points(const float_function *function, unsigned width, float_range a,
                                   float_range b, bool is_same, const ir_instruction *unrounded)
{
    float_range result = {width, NO_RESULTS, false, false};
    points first = points_of(a), second = points_of(b);
    for (unsigned i = 0; i < first.count; i++)
        for (unsigned k = is_same ? i : 0; k < (is_same ? i + 1 : second.count); k++) {
            double x = first.values[i], y = second.values[k];
            double rounded = float_apply(function, width, x, y);
            include(&result, rounded);
            if (unrounded)
                include(&result, float_other_neighbour(unrounded, x, y, rounded));
        }
    return result;
}

float_range float_range_unrounded(const ir_instruction *at, float_range a, float_range b,
                                  bool is_same)
{
    const float_function *function = float_function_of(at);
    unsigned width = at->results->width;
    is_same &= function->unary || at->float_operation == IR_FLOAT_MULTIPLY;
    return apply_at_points(function, width, a, b, is_same, at);
}

/* An error never changes a result's sign. */
static float_range with_error(float_range a)
{
    if (!float_range_has_numbers(a))
        return a;
    range limits = ranks_of_numbers(a.width);
    limits.low = a.ranks.low >= -1 ? MIN(a.ranks.low, 0) : limits.low;
    limits.high = a.ranks.high <= 0 ? MAX(a.ranks.high, -1) : limits.high;
    a.ranks = range_meet((range){a.ranks.low - LIBM_ERROR, a.ranks.high + LIBM_ERROR}, limits);
    return a;
}

static wide largest_magnitude(float_range a)
{
    return MAX(a.ranks.high, -1 - a.ranks.low);
}

static float_range remainder_range(float_range a, float_range b, bool has_nan)
{
    wide largest = MIN(largest_magnitude(a), largest_magnitude(b) - 1);
    range ranks = {a.ranks.low < 0 ? -1 - largest : 0, a.ranks.high < 0 ? -1 : largest};
    bool has_numbers = float_range_has_numbers(a) && float_range_has_numbers(b);
    return (float_range){a.width, has_numbers ? ranks : NO_RESULTS, has_nan, false};
}

float_range float_range_apply(const float_function *function, unsigned width, float_range a,
                              float_range b, bool is_same)
{
    float_range anything = {width, ranks_of_numbers(width), true, true};
    if (!function)
        return anything;
    is_same &= function->unary || strcmp(function->name, "multiply") == 0;
    float_range result = apply_at_points(function, width, a, b, is_same, NULL);
    if (function->shape == SHAPE_MONOTONE || (is_point(a) && is_point(b)))
        return result;
    switch (function->shape) {
    case SHAPE_NEARLY_MONOTONE:
        return with_error(result);
    case SHAPE_POWER:
        return a.ranks.low >= 0 || is_point(b) ? with_error(result) : anything;
    case SHAPE_WAVE:
        return (float_range){
            width, {float_rank(-1, width), float_rank(1, width)}, result.has_nan, false};
    case SHAPE_REMAINDER:
        return remainder_range(a, b, result.has_nan);
    default:
        return anything;
    }
}

range float_range_compare(const ir_instruction *at, float_range a, float_range b, bool is_same)
{
    unsigned orders = a.has_nan || b.has_nan ? IR_FLOAT_IS_NAN : 0;
    if (float_range_has_numbers(a) && float_range_has_numbers(b)) {
        orders |= lowest(a) < highest(b) && !is_same ? IR_FLOAT_IS_LESS : 0;
        orders |= highest(a) > lowest(b) && !is_same ? IR_FLOAT_IS_GREATER : 0;
        orders |= lowest(a) <= highest(b) && highest(a) >= lowest(b) ? IR_FLOAT_IS_EQUAL : 0;
    }
    return orders ? (range){!(orders & ~at->size), (orders & at->size) != 0} : NO_RESULTS;
}

/* x86 gives one number for all that is too large or too small, which breaks the order. */
static range convert_beyond_on_x86(const ir_instruction *at, float_range a, range ends)
{
    bool is_signed = at->float_operation == IR_FLOAT_TO_SIGNED;
    range all = range_of_width(at->results->width, is_signed);
    bool is_above = lowest(a) > 0 && !float_fits(at, lowest(a));
    bool is_below = highest(a) < 0 && !float_fits(at, highest(a));
    if (is_above || is_below || (is_signed && float_fits(at, highest(a))))
        return ends;
    return all;
}

range float_range_convert(const ir_instruction *at, float_range a)
{
    range all = range_of_width(at->results->width, at->float_operation == IR_FLOAT_TO_SIGNED);
    range result = NO_RESULTS;
    if (float_range_has_numbers(a)) {
        if (!float_to_integer(at, lowest(a), &result.low) ||
            !float_to_integer(at, highest(a), &result.high))
            return all;
        if (at->size == IR_OVERFLOW_AS_ON_X86 &&
            !(float_fits(at, lowest(a)) && float_fits(at, highest(a))))
            result = convert_beyond_on_x86(at, a, result);
    }
    wide of_nan = 0;
    if (a.has_nan && !float_to_integer(at, NAN, &of_nan))
        return all;
    return a.has_nan ? range_hull(result, (range){of_nan, of_nan}) : result;
}
