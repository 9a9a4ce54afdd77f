/* Invariants that relate numbers, such as `i <= n`. This file only proposes templates, and
 * templates.c checks them. The candidates are the relations that either side already has, and
 * guesses: the sum and the difference of each pair of symbols. */
#include "logic/invariants/templates.h"
#include "logic/invariants/widening.h"

enum {
    PAIRED_VARIABLES = 14,
    /* Among so few, also one that grows at most twice as fast as another is looked for. */
    FEW_VARIABLES = 5,
};

/* A number that begins to vary late, as an outer loop's does in an inner one, still needs its
 * relations. That happens only once for each. */
static bool takes_new_templates(const generaliser *g)
{
    return g->request->widening <= NEW_TEMPLATE_WIDENINGS ||
           g->variables.count - g->products.count > g->request->old_symbol_count;
}

static bool may_guess(const generaliser *g)
{
    return g->request->relates && takes_new_templates(g);
}

static bool counts_rounds(const variable *v)
{
    return !v->sides[0].count && !v->sides[1].count;
}

/* If the variable is constant on both sides, and the template's bounds have moved by a multiple of
 * its step, that multiple. Else 0. */
static wide slope_along(const generaliser *g, const linear *template, const variable *v)
{
    range sides[2];
    wide step = v->sides[1].constant - v->sides[0].constant;
    if (!counts_rounds(v) || !step || !bound_on_sides(g, template, sides))
        return 0;
    wide moved = sides[1].low - sides[0].low;
    return moved == sides[1].high - sides[0].high && wide_abs(moved) <= MEANINGFUL_BOUND &&
                   moved % step == 0
               ? moved / step
               : 0;
}

/* Where a variable is constant on one side, a relation of that side holds with any multiple of it
 * added, and one of those may hold on the other side too. */
static void try_tilted(generaliser *g, const linear *template, int side)
{
    vec_each (v, &g->variables) {
        if (!v->is_present[side] || v->sides[side].count)
            continue;
        const wide factors[] = {-1, 1, side ? 0 : -slope_along(g, template, v)};
        for (size_t i = 0; i < 2 || (i == 2 && wide_abs(factors[i]) > 1); i++) {
            linear tilted = *template;
            linear single = linear_atom(v->atom);
            if (linear_add(&tilted, &single, factors[i]))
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

/* A bounded number that the join drops may live on as a sum: once k of n bytes are written, the
 * offset k and the rest n - k are all that is left of n. */
static void carry_ranges(generaliser *g, int side)
{
    vec_each (known, &g->request->sides[side]->ranges) {
        linear template;
        if (translate(g, side, linear_atom(known->atom), &template))
            try_template(g, template, true);
    }
}

/* That a remainder is below its divisor, or a masked number below its mask, is in no relation as
 * long as it shows in the term. */
static void carry_operands(generaliser *g, const variable *v, int side)
{
    const linear *value = &v->sides[side];
    const term_node *node = term_at(g->terms, value->count == 1 ? atom_term(value->atoms[0]) : 0);
    if (node->op < TERM_UNSIGNED_REMAINDER || node->op > TERM_AND)
        return;
    for (int i = node->op != TERM_AND; i < 2; i++) {
        linear gap =
            facts_value(g->request->sides[side], node->args[i], node->op == TERM_SIGNED_REMAINDER);
        linear result = linear_atom(value->atoms[0]);
        linear template;
        if (gap.count && linear_add(&gap, &result, -1) && translate(g, side, gap, &template))
            try_template(g, template, true);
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

static bool is_data_byte(const generaliser *g, const variable *v)
{
    return term_width(g->terms, atom_term(v->atom)) <= 8 && !counts_rounds(v);
}

static void try_pair(generaliser *g, const variable *x, const variable *y)
{
    /* Cursors need their order. A sum matters if one number falls as the other rises, and that
     * shows in the first round. */
    bool wants_order = g->request->follows_cursors;
    if (wants_order && (is_data_byte(g, x) || is_data_byte(g, y)))
        return;
    wants_order = wants_order && !counts_rounds(x) && !counts_rounds(y);
    const wide factors[][2] = {{1, -1}, {1, 1}, {x->stride, -y->stride}, {x->stride, y->stride},
                               {1, -2}, {2, -1}};
    for (size_t i = 0; i < COUNT_OF(factors) - (g->variables.count > FEW_VARIABLES ? 2 : 0); i++) {
        if ((i / 2 == 1 && x->stride == y->stride) || (i && i != 2 && wants_order))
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
        if (is_informative(g, v) && term_at(g->terms, atom_term(v->atom))->op == TERM_SYMBOL)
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

/* A dimension that is a sum needs bounds as much as one that is a variable. */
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

static void try_gaps(generaliser *g)
{
    vec_each (between, &g->request->gaps) {
        linear template = g->values[between->to];
        const linear *from = &g->values[between->from];
        if (template.count && from->count && linear_add(&template, from, -1))
            try_template(g, template, true);
    }
}

void find_inequalities(generaliser *g)
{
    vec_each (equation, &g->equations)
        try_template(g, *equation, false);
    carry_relations(g, 0);
    if (takes_new_templates(g))
        carry_relations(g, 1);
    if (may_guess(g)) {
        try_gaps(g);
        for (uint32_t i = 0; i < MIN(g->borders.count, PAIRED_VARIABLES); i++)
            try_template(g, g->borders.items[i], true);
        for (int side = 0; side < 2; side++) {
            try_projections(g, side);
            carry_ranges(g, side);
            vec_each (v, &g->variables)
                carry_operands(g, v, side);
        }
        try_pairs(g);
        try_combinations(g);
    }
}
