/* A template is translated into the terms of each side, where that side's facts bound it. */
#include "logic/invariants/templates.h"

#include "logic/invariants/widening.h"

enum { LARGEST_ORIGIN = 1 << 24 };

static const variable *variable_of(const generaliser *g, atom a)
{
    const term_node *node = term_at(g->terms, atom_term(a));
    const variable *v = &g->variables.items[node->op == TERM_SYMBOL ? node->value : 0];
    while (v->atom != a)
        v++;
    return v;
}

/* False if the template mixes scopes, or variables of which a side has only some. */
static bool on_side(const generaliser *g, const linear *template, int side, linear *sum)
{
    *sum = linear_constant(template->constant);
    for (uint32_t i = 0; i < template->count; i++) {
        const variable *v = variable_of(g, template->atoms[i]);
        const variable *first = variable_of(g, template->atoms[0]);
        if (v->scope != first->scope || v->is_present[side] != first->is_present[side] ||
            !linear_add(sum, &v->sides[side], template->factors[i]))
            return false;
    }
    return true;
}

/* What the facts say of just this sum. A bound that is derived from the others would bring back
 * what widening has given up, a little larger each time. */
static range stated_bounds(const facts *f, const linear *sum)
{
    vec_each (r, &f->relations) {
        for (int sign = -1; sign <= 1 && !r->is_exclusion; sign += 2) {
            linear rest = *sum;
            if (!linear_add(&rest, &r->sum, -sign) || rest.count)
                continue;
            return sign > 0
                       ? (range){rest.constant + r->bounds.low, rest.constant + r->bounds.high}
                       : (range){rest.constant - r->bounds.high, rest.constant - r->bounds.low};
        }
    }
    return facts_interval(f, sum);
}

bool bound_on_sides(const generaliser *g, const linear *template, range sides[2])
{
    for (int side = 0; side < 2; side++) {
        linear sum;
        if (!on_side(g, template, side, &sum))
            return false;
        bool is_present = variable_of(g, template->atoms[0])->is_present[side];
        const facts *f = g->request->sides[side];
        bool derives = side || g->request->widening <= DERIVING_WIDENINGS;
        sides[side] = !is_present ? (range){1, 0}
                      : derives   ? facts_bounds(f, &sum)
                                  : stated_bounds(f, &sum);
    }
    return true;
}

/* The variables' atoms, as the result's facts read them. */
static bool in_result(const generaliser *g, const linear *template, linear *sum)
{
    *sum = linear_constant(template->constant);
    for (uint32_t i = 0; i < template->count; i++) {
        atom a = template->atoms[i];
        linear value = facts_value(*g->result, atom_term(a), atom_is_signed(a));
        if (!linear_add(sum, &value, template->factors[i]))
            return false;
    }
    return true;
}

/* Such a bound keeps a cursor and the length that is left within one buffer. */
static bool is_near_size(const generaliser *g, wide bound)
{
    for (uint32_t i = 0; i < g->request->size_count; i++)
        if (wide_abs(bound - g->request->thresholds[i]) <= 1)
            return true;
    return false;
}

static bool is_small(wide bound, wide origin)
{
    return wide_abs(bound) <= MEANINGFUL_BOUND || wide_abs(bound - origin) <= 1;
}

static range shifted(range r, wide amount)
{
    return (range){r.low + amount, r.high + amount};
}

/* A guess such as `(256 - n) - size` has its stops around its own 0, which is this origin. */
static range join_around(const generaliser *g, const range sides[2], wide origin)
{
    range moved[] = {shifted(sides[0], -origin), shifted(sides[1], -origin)};
    return range_meet(join_bounds(g, NULL, sides), shifted(join_bounds(g, NULL, moved), origin));
}

void try_template(generaliser *g, linear template, bool is_guess)
{
    range sides[2];
    range root = {0, 0};
    linear sum;
    linear_normalise(&template, &root);
    if (template.count < 2 || !bound_on_sides(g, &template, sides) ||
        !in_result(g, &template, &sum))
        return;
    wide origin = is_guess && wide_abs(root.low) <= LARGEST_ORIGIN ? root.low : 0;
    range bounds = origin ? join_around(g, sides, origin) : join_bounds(g, NULL, sides);
    /* A large bound that the old ranges imply would only trail them as they widen. */
    linear old;
    on_side(g, &template, 0, &old);
    range implied = g->request->widening ? facts_interval(g->request->sides[0], &old) : RANGE_ALL;
    if ((is_guess || bounds.low == implied.low) && !is_small(bounds.low, origin))
        bounds.low = -WIDE_INFINITY;
    if ((is_guess || bounds.high == implied.high) && !is_small(bounds.high, origin) &&
        !is_near_size(g, bounds.high))
        bounds.high = WIDE_INFINITY;
    if (!range_within(facts_interval(*g->result, &sum), bounds) &&
        !range_within(facts_bounds(*g->result, &sum), bounds))
        facts_add(g->result, sum, bounds);
}

void try_exclusion(generaliser *g, const linear *template)
{
    linear sum;
    for (int side = 0; side < 2; side++) {
        if (!variable_of(g, template->atoms[0])->is_present[side])
            continue;
        if (!on_side(g, template, side, &sum) || !facts_exclude_zero(g->request->sides[side], &sum))
            return;
    }
    if (in_result(g, template, &sum))
        facts_add_exclusion(g->result, sum);
}
