/* Each rule gives up, with the range of all numbers, where an operand might overflow it. */
#include "logic/facts/ranges.h"

static range product_range(range a, range b)
{
    wide limit = (wide)1 << 62;
    if (MAX(wide_abs(a.low), wide_abs(a.high)) > limit ||
        MAX(wide_abs(b.low), wide_abs(b.high)) > limit)
        return RANGE_ALL;
    range lows = {MIN(a.low * b.low, a.low * b.high), MAX(a.low * b.low, a.low * b.high)};
    range highs = {MIN(a.high * b.low, a.high * b.high), MAX(a.high * b.low, a.high * b.high)};
    return range_hull(lows, highs);
}

range range_of_operation(const term_node *node, range a, range b)
{
    switch (node->op) {
    case TERM_ITE:
        return range_hull(a, b);
    case TERM_MULTIPLY:
        return product_range(a, b);
    case TERM_UNSIGNED_DIVIDE:
    case TERM_SIGNED_DIVIDE:
        if (b.low <= 0 || b.high <= 0)
            return RANGE_ALL;
        return (range){MIN(a.low / b.low, a.low / b.high), MAX(a.high / b.low, a.high / b.high)};
    case TERM_UNSIGNED_REMAINDER:
    case TERM_SIGNED_REMAINDER:
        return range_meet(range_hull(a, (range){0, 0}),
                          b.low > 0 ? (range){1 - b.high, b.high - 1} : RANGE_ALL);
    case TERM_AND:
        return (range){0, MIN(a.high, b.high)};
    case TERM_OR:
        return (range){MAX(a.low, b.low), a.high + b.high};
    case TERM_XOR:
        return (range){0, a.high + b.high};
    case TERM_SHIFT_LEFT:
        if (b.high > 32 || b.low < 0 || b.low > b.high || a.low < 0 || a.high < 0)
            return RANGE_ALL;
        return b.high >= node->width ? RANGE_ALL
                                     : (range){a.low << (int)b.low, a.high << (int)b.high};
    default:
        return (range){0, a.high};
    }
}

bool range_shift_into(range r, range window, unsigned width, wide *shift)
{
    *shift = -((r.low - window.low) >> width) * ((wide)1 << width);
    return r.high + *shift <= window.high;
}

range range_narrow_by_residue(range known, range congruent, unsigned width)
{
    wide period = (wide)1 << width;
    if (congruent.high - congruent.low >= period - 1)
        return known;
    wide first = -((congruent.high - known.low) >> width);
    wide last = (known.high - congruent.low) >> width;
    return range_meet(known,
                      (range){congruent.low + first * period, congruent.high + last * period});
}
