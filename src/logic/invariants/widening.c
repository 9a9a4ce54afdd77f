/* A bound moves only outward, and among finitely many stops, so it cannot move for ever. */
#include "logic/invariants/widening.h"

/* The nearest stop at or beyond `needed` in the given direction, for a variable. */
static wide next_threshold(const generaliser *g, const variable *v, wide needed, int direction)
{
    const generalisation *request = g->request;
    wide sign_limit = range_of_width(term_width(g->terms, atom_term(v->atom)), true).high;
    const wide fixed[] = {0,         1,         -1,        sign_limit, INT32_MAX - 2, INT32_MAX - 1,
                          INT32_MAX, INT32_MIN, UINT32_MAX};
    uint32_t own = request->widening <= THRESHOLD_WIDENINGS ? request->threshold_count : 0;
    /* A size is often an int times a stride. */
    wide best = v->stride > 1 && direction > 0 && needed <= INT32_MAX ? INT32_MAX : WIDE_INFINITY;
    for (uint32_t i = 0; i < COUNT_OF(fixed) + own; i++) {
        wide stop = i < COUNT_OF(fixed) ? fixed[i] : request->thresholds[i - COUNT_OF(fixed)];
        stop = wide_floor(direction * (stop - v->origin), v->stride);
        /* A test against a constant bounds a loop's counter at that constant, or next to it. */
        for (wide near = stop - 1; near <= stop + (i >= COUNT_OF(fixed)); near++)
            if (near >= direction * needed && (near >= stop || i >= COUNT_OF(fixed)))
                best = MIN(best, near);
    }
    return direction * best;
}

static wide widen(const generaliser *g, const variable *v, wide old, wide new, int direction)
{
    if (direction * new <= direction * old)
        return old;
    if (v)
        return next_threshold(g, v, new, direction);
    /* Between two numbers, only <, <= and "at most one more" are worth a stop. */
    wide outward = direction * new;
    wide stop = outward <= 1 ? MAX(outward, -1) : WIDE_INFINITY;
    return direction * stop;
}

range join_bounds(const generaliser *g, const variable *v, const range sides[2])
{
    /* A side may turn out to be contradictory; then the other one stands alone. */
    for (int side = 0; side < 2; side++)
        if (sides[side].low > sides[side].high)
            return sides[1 - side].low > sides[1 - side].high ? RANGE_ALL : sides[1 - side];
    uint32_t widening = g->request->widening;
    if (!widening || (sides[0].low == sides[0].high && widening <= NEW_TEMPLATE_WIDENINGS))
        return range_hull(sides[0], sides[1]);
    return (range){widen(g, v, sides[0].low, sides[1].low, -1),
                   widen(g, v, sides[0].high, sides[1].high, 1)};
}
