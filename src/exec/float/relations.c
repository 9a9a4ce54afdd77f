/* For an integer n that is not negative, each float of a formula is bounded by two lines:
 *
 *     slope.low * n + offset.low <= value <= slope.high * n + offset.high
 *
 * A float that does not depend on n in a linear way has the slope 0, and its range as the offset.
 * Each operation moves the lines apart by more than its own rounding, and ours, can amount to. */
#include "exec/float/relations.h"

#include <float.h>
#include <math.h>

enum { LARGEST_FACTOR = 1 << 16 };

typedef struct interval {
    double low, high;
} interval;

typedef struct lines {
    interval slope, offset;
} lines;

static interval numbers_of(float_range a)
{
    if (a.has_nan || !float_range_has_numbers(a))
        return (interval){NAN, NAN};
    return (interval){float_of_rank(a.ranks.low, a.width), float_of_rank(a.ranks.high, a.width)};
}

static bool is_finite(interval a)
{
    return isfinite(a.low) && isfinite(a.high);
}

static double magnitude(interval a)
{
    return fmax(fabs(a.low), fabs(a.high));
}

static interval sum(interval a, interval b)
{
    return (interval){a.low + b.low, a.high + b.high};
}

static interval product(interval a, interval b)
{
    if (!is_finite(a) || !is_finite(b))
        return (interval){NAN, NAN};
    double corners[] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    return (interval){fmin(fmin(corners[0], corners[1]), fmin(corners[2], corners[3])),
                      fmax(fmax(corners[0], corners[1]), fmax(corners[2], corners[3]))};
}

static interval widened(interval a, double margin)
{
    return (interval){a.low - margin, a.high + margin};
}

static lines scaled(lines a, interval factor)
{
    return (lines){product(a.slope, factor), product(a.offset, factor)};
}

/* An error is relative, but for numbers so small that they lose digits. */
static lines rounded(lines a, unsigned width)
{
    double error = width == 32 ? FLT_EPSILON : 4 * DBL_EPSILON;
    return (lines){widened(a.slope, error * magnitude(a.slope)),
                   widened(a.offset, error * magnitude(a.offset) + FLT_MIN)};
}

static bool is_flat(lines a)
{
    return magnitude(a.slope) == 0;
}

/* How far a rounding function moves its argument; NaNs for any other function. */
static interval rounding_step(const char *name)
{
    if (strcmp(name, "floor") == 0)
        return (interval){-1, 0};
    if (strcmp(name, "ceil") == 0)
        return (interval){0, 1};
    if (strcmp(name, "round") == 0 || strcmp(name, "rint") == 0)
        return (interval){-0.5, 0.5};
    return strcmp(name, "trunc") == 0 ? (interval){-1, 1} : (interval){NAN, NAN};
}

/* Not finite if the operation is not linear. */
static lines apply(const float_node *node, const lines *known, const float_range *ranges)
{
    lines a = known[node->operands[0]], b = known[node->operands[1]];
    interval second = numbers_of(ranges[node->operands[1]]), unknown = {NAN, NAN};
    switch (node->at->float_operation) {
    case IR_FLOAT_SUBTRACT:
        b = scaled(b, (interval){-1, -1});
        return (lines){sum(a.slope, b.slope), sum(a.offset, b.offset)};
    case IR_FLOAT_ADD:
        return (lines){sum(a.slope, b.slope), sum(a.offset, b.offset)};
    case IR_FLOAT_MULTIPLY:
        return is_flat(a) ? scaled(b, numbers_of(ranges[node->operands[0]])) : scaled(a, second);
    case IR_FLOAT_DIVIDE:
        return scaled(a, second.low > 0 || second.high < 0
                             ? (interval){1 / second.high, 1 / second.low}
                             : unknown);
    case IR_FLOAT_FUNCTION:
        return (lines){a.slope, sum(a.offset, rounding_step(node->at->text))};
    case IR_FLOAT_REMAINDER:
        return (lines){unknown, unknown};
    default:
        return a;
    }
}

static lines lines_over(const float_formula *f, const float_range *ranges, uint8_t root)
{
    lines known[FORMULA_NODES];
    for (uint8_t i = 0; i < f->count; i++) {
        const float_node *node = &f->nodes[i];
        lines flat = {{0, 0}, node->is_integer ? (interval){NAN, NAN} : numbers_of(ranges[i])};
        known[i] = node->at ? rounded(apply(node, known, ranges), node->width) : flat;
        if (i == root)
            known[i] = (lines){{1, 1}, {0, 0}};
        else if (!is_finite(known[i].slope) || !is_finite(known[i].offset) || is_flat(known[i]))
            known[i] = flat;
    }
    return known[f->operands[0]];
}

/* Makes up for the rounding of the operation that gave the interval. */
static interval outward(interval a)
{
    return (interval){a.low - fabs(a.low) * 4 * DBL_EPSILON,
                      a.high + fabs(a.high) * 4 * DBL_EPSILON};
}

static range integers_in(interval a)
{
    a = outward(a);
    return (range){a.low > -0x1p90 ? (wide)ceil(fmin(a.low, 0x1p90)) : -WIDE_INFINITY,
                   a.high < 0x1p90 ? (wide)floor(fmax(a.high, -0x1p90)) : WIDE_INFINITY};
}

/* Bounds p * result - q * n. */
static void relate(state *s, linear result, const float_node *root, lines value, double p, double q)
{
    if (p < 1 || q == 0 || p > LARGEST_FACTOR || fabs(q) > LARGEST_FACTOR)
        return;
    value = rounded(scaled(value, (interval){p, p}), 64);
    interval n = {(double)root->known.low, (double)root->known.high};
    lines rest = rounded((lines){sum(value.slope, (interval){-q, -q}), value.offset}, 64);
    interval spread = outward(product(rest.slope, n));
    linear count = facts_value(s->facts, root->value, root->is_signed);
    if (linear_scale(&result, (wide)p) && linear_add(&result, &count, -(wide)q))
        s->is_impossible |= !facts_add(&s->facts, result, integers_in(sum(spread, rest.offset)));
}

static bool is_whole(const float_node *node)
{
    return node->at && node->at->float_operation == IR_FLOAT_FUNCTION &&
           is_finite(rounding_step(node->at->text));
}

void relate_conversion(state *s, const float_formula *f, term result)
{
    float_range ranges[FORMULA_NODES];
    formula_ranges(f, ranges);
    interval converted = numbers_of(ranges[f->operands[0]]);
    if (!float_fits(f->at, converted.low) || !float_fits(f->at, converted.high))
        return;
    interval cut = {converted.high > 0 ? -1 : 0, converted.low < 0 ? 1 : 0};
    for (uint8_t i = 0; i < f->count; i++) {
        const float_node *root = &f->nodes[i];
        if (!root->is_integer || !formula_is_root(root) || root->known.low < 0)
            continue;
        lines value = lines_over(f, ranges, i);
        if (is_flat(value))
            continue;
        if (!is_whole(&f->nodes[f->operands[0]]))
            value.offset = sum(value.offset, cut);
        linear whole = facts_value(s->facts, result, f->at->float_operation == IR_FLOAT_TO_SIGNED);
        double steepest = value.slope.high > 0 ? value.slope.high : value.slope.low;
        relate(s, whole, root, value, 1, copysign(1, steepest));
        if (fabs(steepest) > 1)
            relate(s, whole, root, value, 2, round(2 * steepest));
        else
            relate(s, whole, root, value, round(1 / fabs(steepest)), copysign(1, steepest));
    }
}

static const float_node *integer_behind(const float_formula *f, uint8_t operand)
{
    const float_node *node = &f->nodes[operand], *root = &f->nodes[node->operands[0]];
    return node->at && root->is_integer && root->known.low >= 0 ? root : NULL;
}

/* Both conversions and the division are monotone, so a <= b gives at most 1. Where the integers are
 * held exactly, a < b gives at most (b - 1) / b for the largest b. */
float_range narrow_quotient(const state *s, const float_formula *f, float_range known)
{
    const float_node *a = integer_behind(f, f->operands[0]), *b = integer_behind(f, f->operands[1]);
    if (!a || !b || b->known.low < 1)
        return known;
    linear excess = facts_value(s->facts, a->value, a->is_signed);
    linear divisor = facts_value(s->facts, b->value, b->is_signed);
    wide most = linear_add(&excess, &divisor, -1) ? facts_bounds(s->facts, &excess).high : 1;
    if (most > 0)
        return known;
    double largest = (double)b->known.high, limit = 1;
    if (most < 0 && largest <= (known.width == 32 ? 0x1p24 : 0x1p52))
        limit = float_apply(float_function_of(f->at), known.width, largest - 1, largest);
    wide highest = float_rank(limit, known.width) + (limit < 1 && float_may_be_unrounded(f->at));
    known.ranks.high = MIN(known.ranks.high, highest);
    return known;
}
