/* A bound moves only outward, and among finitely many stops, so it cannot move for ever. */
#include "logic/invariants/widening.h"

/* A test against so large a constant mostly guards the doubling of a capacity. */
enum { LARGE_THRESHOLD = 1 << 24 };
enum { MOST_STATES = 32, STATE_WIDENINGS = 6, LARGEST_MARGIN = 64 };

/* Whether the variable grows toward another number, which then bounds it better than a constant
 * would. */
static bool is_cursor(const generaliser *g, const variable *v, wide needed)
{
    const facts *f = g->request->sides[1];
    if (v->sides[1].count != 1 || v->sides[1].factors[0] < 0 ||
        v->bounds[1].low == v->bounds[1].high)
        return false;
    vec_each (r, &f->relations) {
        int32_t factor = linear_factor(&r->sum, v->sides[1].atoms[0]);
        if (!factor || r->is_exclusion || r->sum.count != 2)
            continue;
        uint32_t other = r->sum.atoms[0] == v->sides[1].atoms[0];
        wide distance = factor > 0 ? r->bounds.high : -r->bounds.low;
        if ((factor > 0) != (r->sum.factors[other] > 0) && distance <= 0 &&
            facts_atom_range(f, r->sum.atoms[other]).high > needed)
            return true;
    }
    return false;
}

/* A search for the nearest stop at or beyond a bound. Its numbers count in the direction in which
 * the bound moves, and in steps of the variable. */
typedef struct stop_search {
    const variable *variable;
    int direction;
    wide needed, best;
} stop_search;

static void offer(stop_search *search, wide value, int slack)
{
    const variable *v = search->variable;
    wide stop = wide_floor(search->direction * (value - v->origin), v->stride);
    if (stop + slack >= search->needed)
        search->best = MIN(search->best, MAX(stop - slack, search->needed));
}

static void offer_type_limits(stop_search *search, wide sign_limit, bool may_be_int)
{
    const wide signs[] = {0, 1, -1, sign_limit};
    const wide ints[] = {INT32_MAX - 2, INT32_MAX - 1, INT32_MAX, INT32_MIN, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        offer(search, signs[i], 0);
    for (size_t i = 0; i < COUNT_OF(ints) && may_be_int; i++)
        offer(search, ints[i], 0);
    /* A size is often an int times a stride. */
    if (may_be_int && search->variable->stride > 1 && search->direction > 0 &&
        search->needed <= INT32_MAX)
        search->best = MIN(search->best, INT32_MAX);
}

static wide next_threshold(const generaliser *g, const variable *v, wide needed, int direction)
{
    const generalisation *request = g->request;
    stop_search search = {v, direction, direction * needed, WIDE_INFINITY};
    wide sign_limit = range_of_width(term_width(g->terms, atom_term(v->atom)), true).high;
    bool hurries = request->follows_cursors && direction > 0 && is_cursor(g, v, needed);
    offer_type_limits(&search, sign_limit,
                      !hurries && !(request->follows_cursors && sign_limit > INT32_MAX));
    /* A length that was summed up from a buffer's bytes can still be added to an offset. */
    if (request->follows_cursors && !hurries && sign_limit > INT32_MAX && direction > 0 &&
        needed > LARGE_THRESHOLD)
        offer(&search, sign_limit >> 4, 0);
    /* Giving up guessed relations, or a guess at a machine's states, uses up tries too. */
    uint32_t tries = THRESHOLD_WIDENINGS * (request->follows_cursors ? 3 : 1);
    for (uint32_t i = 0; i < request->threshold_count && request->widening <= tries; i++) {
        wide threshold = request->thresholds[i];
        /* A test against a constant bounds a loop's counter at that constant, or next to it. */
        if (!hurries || i < request->size_count || threshold >= LARGE_THRESHOLD)
            offer(&search, threshold, 1);
        if (threshold >= LARGE_THRESHOLD)
            offer(&search, 2 * threshold, 0);
    }
    return direction * search.best;
}

/* A small number that is set, and not counted up, is the state of a machine, whose last value
 * matters. After an inner loop it arrives as a symbol, as a counter would, so that gets few tries.
 */
static bool is_set_to_state(const generaliser *g, const variable *v, wide needed)
{
    const linear *arriving = &v->sides[1];
    bool is_symbol = arriving->count == 1 && !arriving->constant &&
                     term_width(g->terms, atom_term(v->atom)) <= 32;
    uint32_t tries = !arriving->count ? THRESHOLD_WIDENINGS : is_symbol ? STATE_WIDENINGS : 0;
    return g->request->follows_cursors && !v->is_counted && g->request->widening <= tries &&
           wide_abs(needed) <= MOST_STATES;
}

/* Code that works in blocks of 8 needs the least room that any path leaves it. In a loop, a gap
 * that shrinks by one is only being used up. Both bounds count outward. */
static bool is_margin(const generaliser *g, wide old, wide new)
{
    const generalisation *request = g->request;
    bool has_jumped =
        request->follows_cursors && request->widening <= THRESHOLD_WIDENINGS && new - old > 1;
    return new < 0 && new >= -LARGEST_MARGIN && (request->keeps_margins || has_jumped);
}

static wide widen(const generaliser *g, const variable *v, wide old, wide new, int direction)
{
    if (direction * new <= direction * old)
        return old;
    if (v)
        return is_set_to_state(g, v, new) ? new : next_threshold(g, v, new, direction);
    if (is_margin(g, direction * old, direction * new))
        return new;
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
