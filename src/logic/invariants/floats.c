/* Ranges of floats. A float is its bits, whose order is not that of the numbers once there is a
 * sign: from -0 to 1 the bits take in nearly all values. So the facts bound a float's rank instead,
 * and this carries such bounds over to the new symbols. */
#include "logic/float_rank.h"
#include "logic/invariants/generaliser.h"

enum { HULL_WIDENINGS = 3 };

static bool may_bound_ranks(const facts *f)
{
    vec_each (known, &f->ranges)
        if (term_at(f->terms, atom_term(known->atom))->op == TERM_XOR)
            return true;
    return false;
}

static bool is_stored(const facts *f, term rank)
{
    vec_each (known, &f->ranges)
        if (known->atom == atom_of(rank, true))
            return true;
    return false;
}

/* The stops are the zeros and the infinities, and then there is no bound. */
static wide widened(wide needed, unsigned width)
{
    wide infinity = width == 32 ? (wide)0xff << 23 : (wide)0x7ff << 52;
    return needed <= 0 ? 0 : needed <= infinity ? infinity : WIDE_INFINITY;
}

static void bound_rank(generaliser *g, const dimension *place, unsigned width)
{
    range bounds[2];
    bool is_float = false;
    for (int side = 0; side < 2; side++) {
        term rank = term_float_rank(g->terms, place->sides[side]);
        is_float |= rank != place->sides[side] && is_stored(g->request->sides[side], rank);
        bounds[side] = facts_term_bounds(g->request->sides[side], rank, true);
    }
    range hull = range_hull(bounds[0], bounds[1]);
    if (g->request->widening > HULL_WIDENINGS) {
        hull.low = hull.low < bounds[0].low ? -1 - widened(-1 - hull.low, width) : hull.low;
        hull.high = hull.high > bounds[0].high ? widened(hull.high, width) : hull.high;
    }
    if (is_float && !range_within(range_of_width(width, true), hull))
        facts_add(g->result, linear_atom(atom_of(term_float_rank(g->terms, place->result), true)),
                  hull);
}

void find_float_ranges(generaliser *g)
{
    if (!may_bound_ranks(g->request->sides[0]) && !may_bound_ranks(g->request->sides[1]))
        return;
    vec_each (place, g->request->dimensions) {
        const term_node *result = term_at(g->terms, place->result);
        /* A symbol of an outer scope must not get a bound from nodes that may not exist. */
        if (result->op == TERM_SYMBOL && (result->width == 32 || result->width == 64) &&
            result->object == place->scope && place->sides[0] && place->sides[1])
            bound_rank(g, place, result->width);
    }
}
