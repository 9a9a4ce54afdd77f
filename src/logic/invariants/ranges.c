/* Invariants of one number: its range, and that it is not 0. A symbol that is 3 on one side and
 * in [5, 9] on the other is in [3, 9]. */
#include "logic/invariants/templates.h"
#include "logic/invariants/widening.h"

static void bound_variable(generaliser *g, variable *v)
{
    linear single = linear_atom(v->atom);
    if (!bound_on_sides(g, &single, v->bounds))
        return;
    range window = range_of_width(term_width(g->terms, atom_term(v->atom)), true);
    range bounds = join_bounds(g, v, v->bounds);
    /* The dimension's value fits its width, so its symbol need not be widened past that. */
    range hull = range_hull(v->bounds[0], v->bounds[1]);
    if (v->stride > 1) {
        bool is_unsigned = v->origin + v->stride * hull.high > window.high;
        window = is_unsigned ? (range){0, 2 * window.high + 1} : window;
        window = (range){wide_ceiling(window.low - v->origin, v->stride),
                         wide_floor(window.high - v->origin, v->stride)};
        bounds = range_meet(bounds, range_hull(window, hull));
    }
    facts_add(g->result, single, bounds);
}

void find_ranges(generaliser *g)
{
    vec_each (v, &g->variables)
        bound_variable(g, v);
    vec_each (multiple, &g->windows)
        facts_add(g->result, multiple->sum, multiple->bounds);
    vec_each (v, &g->variables) {
        linear value = linear_atom(v->atom);
        if (v->stride == 1)
            try_exclusion(g, &value);
    }
}
