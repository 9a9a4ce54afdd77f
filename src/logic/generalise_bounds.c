/* Bounds the symbols of a join. Any sum of them may serve as a template: it is bounded on each
 * side, and the hull holds for both. The templates are the symbols themselves, the relations of
 * either side, and sums and differences of pairs. */
#include "logic/generalise_state.h"

enum {
    PAIRED_VARIABLES = 14,
    /* Among so few, also one that grows at most twice as fast as another is looked for. */
    FEW_VARIABLES = 5,
    /* A pair with a larger bound only restates the limits of a type. */
    MEANINGFUL_BOUND = 1 << 12,
    THRESHOLD_WIDENINGS = 12,
    NEW_TEMPLATE_WIDENINGS = 16,
    DERIVING_WIDENINGS = 20,
};

static const variable *variable_of(const generaliser *g, atom a)
{
    return &g->variables.items[term_at(g->terms, atom_term(a))->value];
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
    return direction * new <= 1 ? direction *MAX(direction * new, -1) : direction *WIDE_INFINITY;
}

static range combine(const generaliser *g, const variable *v, const range sides[2])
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

static bool bound_on_sides(const generaliser *g, const linear *template, range sides[2])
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

static void bound_variable(generaliser *g, variable *v)
{
    linear single = linear_atom(v->atom);
    if (!bound_on_sides(g, &single, v->bounds))
        return;
    range window = range_of_width(term_width(g->terms, atom_term(v->atom)), true);
    range bounds = combine(g, v, v->bounds);
    /* The slot's value fits its width, so its symbol need not be widened past that. */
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

static void try_template(generaliser *g, linear template, bool is_guess)
{
    range sides[2] = {RANGE_ALL};
    linear sum;
    linear_normalise(&template, &sides[0]);
    if (template.count < 2 || !bound_on_sides(g, &template, sides) ||
        !in_result(g, &template, &sum))
        return;
    range bounds = combine(g, NULL, sides);
    if (is_guess && wide_abs(bounds.low) > MEANINGFUL_BOUND)
        bounds.low = -WIDE_INFINITY;
    if (is_guess && wide_abs(bounds.high) > MEANINGFUL_BOUND)
        bounds.high = WIDE_INFINITY;
    if (!range_within(facts_interval(*g->result, &sum), bounds) &&
        !range_within(facts_bounds(*g->result, &sum), bounds))
        facts_add(g->result, sum, bounds);
}

/* Keeps "template != value" if it holds on both sides. */
static void try_exclusion(generaliser *g, const linear *template)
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

static bool may_guess(const generaliser *g)
{
    return g->request->relates && g->request->widening <= NEW_TEMPLATE_WIDENINGS;
}

/* Where a variable is constant on one side, a relation of that side holds with any multiple of it
 * added, and one of those may hold on the other side too. */
static void try_tilted(generaliser *g, const linear *template, int side)
{
    vec_each (v, &g->variables) {
        if (!v->is_present[side] || v->sides[side].count)
            continue;
        for (int sign = -1; sign <= 1; sign += 2) {
            linear tilted = *template;
            linear single = linear_atom(v->atom);
            if (linear_add(&tilted, &single, sign))
                try_template(g, tilted, true);
        }
    }
}

static bool translate(const generaliser *g, int side, linear sum, linear *template)
{
    object_id tried = UINT32_MAX;
    vec_each (v, &g->variables) {
        if (v->scope == tried || !v->is_present[side])
            continue;
        tried = v->scope;
        if (express_by_variables(g, side, sum, v->scope, template))
            return template->count > 0;
    }
    return false;
}

static void carry_relations(generaliser *g, int side)
{
    vec_each (r, &g->request->sides[side]->relations) {
        linear template;
        linear sum = r->sum;
        sum.constant = r->is_exclusion ? -r->bounds.low : 0;
        if (!translate(g, side, sum, &template))
            continue;
        if (r->is_exclusion) {
            try_exclusion(g, &template);
        } else if (g->request->relates) {
            try_template(g, template, false);
            if (may_guess(g) && g->variables.count <= PAIRED_VARIABLES)
                try_tilted(g, &template, side);
        }
    }
}

/* A variable about which nothing is known on some side is in no relation. */
static bool is_informative(const generaliser *g, const variable *v)
{
    range all = range_of_width(term_width(g->terms, atom_term(v->atom)), atom_is_signed(v->atom));
    for (int side = 0; side < 2; side++) {
        if (!v->is_present[side] || !range_within(all, v->bounds[side]))
            continue;
        bool is_related = false;
        vec_each (r, &g->request->sides[side]->relations)
            is_related |= v->sides[side].count && linear_factor(&r->sum, v->sides[side].atoms[0]);
        if (!is_related && g->request->sides[1 - side]->relations.count == 0)
            return false;
    }
    return true;
}

static void try_pair(generaliser *g, const variable *x, const variable *y)
{
    const wide factors[][2] = {{1, -1}, {1, 1}, {x->stride, -y->stride}, {1, -2}, {2, -1}};
    for (size_t i = 0; i < COUNT_OF(factors) - (g->variables.count > FEW_VARIABLES ? 2 : 0); i++) {
        if (i == 2 && x->stride == y->stride)
            continue;
        linear template = linear_atom(x->atom);
        linear other = linear_atom(y->atom);
        if (linear_scale(&template, factors[i][0]) && linear_add(&template, &other, factors[i][1]))
            try_template(g, template, true);
    }
}

static void try_pairs(generaliser *g)
{
    VEC(const variable *) chosen = {0};
    vec_each (v, &g->variables)
        if (is_informative(g, v))
            vec_push(&chosen, v);
    for (uint32_t i = 0; i < chosen.count; i++) {
        uint32_t partners = 0;
        for (uint32_t j = i + 1; j < chosen.count && partners < PAIRED_VARIABLES; j++) {
            if (chosen.items[i]->scope == chosen.items[j]->scope) {
                try_pair(g, chosen.items[i], chosen.items[j]);
                partners++;
            }
        }
    }
    vec_free(&chosen);
}

/* A slot that is a sum needs bounds as much as one that is a variable. */
static void try_combinations(generaliser *g)
{
    for (uint32_t i = 0; i < MIN(g->combinations.count, PAIRED_VARIABLES); i++) {
        linear sum = g->combinations.items[i];
        try_template(g, sum, true);
        for (uint32_t j = 0; j < MIN(g->variables.count, PAIRED_VARIABLES); j++) {
            linear template = sum;
            linear other = linear_atom(g->variables.items[j].atom);
            if (linear_add(&template, &other, -g->variables.items[j].stride))
                try_template(g, template, true);
        }
    }
}

void bound_variables(generaliser *g)
{
    vec_each (v, &g->variables)
        bound_variable(g, v);
    vec_each (v, &g->variables) {
        linear value = linear_atom(v->atom);
        if (v->stride == 1)
            try_exclusion(g, &value);
    }
    vec_each (equation, &g->equations)
        try_template(g, *equation, false);
    carry_relations(g, 0);
    if (g->request->widening <= NEW_TEMPLATE_WIDENINGS)
        carry_relations(g, 1);
    if (may_guess(g)) {
        try_pairs(g);
        try_combinations(g);
    }
}
