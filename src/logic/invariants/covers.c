/* Entailment between the numbers of two states: whether the old state, side 0, already stands
 * for all that the new one does. It does if its symbols can be given values, as terms of side 1,
 * that make all dimensions equal and all its facts true. "i is x, with x in [0, 9]" covers "i is
 * 4", by x = 4.
 *
 * A symbol takes its value from the first dimension in which it occurs, and only from one of its
 * own scope: a symbol that all nodes share must not take a value that differs from node to node. */
#include "logic/generalise.h"

typedef struct matcher {
    terms *terms;
    const facts *special;
    map values;
    rewriter rewriter;
    term unbound;
    uint32_t unbound_count;
} matcher;

static term value_of_symbol(void *context, term symbol)
{
    matcher *m = context;
    term value = (term)map_get(&m->values, symbol);
    if (value)
        return value;
    m->unbound_count += symbol != m->unbound;
    m->unbound = symbol;
    return symbol;
}

static term instantiate(matcher *m, term t)
{
    m->unbound = 0;
    m->unbound_count = 0;
    map_clear(&m->rewriter.done);
    return term_rewrite(&m->rewriter, t);
}

static bool covers_origin(const matcher *m, term general, term special)
{
    const term_node *wanted = term_at(m->terms, general);
    const term_node *given = term_at(m->terms, special);
    if (given->uninitialised & ~wanted->uninitialised && !(wanted->flags & TERM_UNINITIALISED))
        return false;
    if (!(wanted->flags & TERM_FOREIGN))
        return true;
    if (term_is_constant(m->terms, facts_simplify(m->special, special)))
        return wanted->flags & TERM_MAYBE_WILD;
    return given->flags & TERM_FOREIGN && !(given->flags & ~wanted->flags & TERM_MAYBE_WILD);
}

/* A capacity that is twice the count is a multiple of 4 if the count equals such a multiple. */
static bool divide_with_equalities(const facts *f, linear *value, wide divisor)
{
    if (linear_divide(value, divisor))
        return true;
    vec_each (r, &f->relations) {
        if (r->is_exclusion || r->bounds.low != r->bounds.high)
            continue;
        linear zero = r->sum;
        zero.constant -= r->bounds.low;
        for (uint32_t i = 0; i < value->count; i++) {
            int32_t factor = linear_factor(&zero, value->atoms[i]);
            linear other = *value;
            if (abs(factor) == 1 && linear_add(&other, &zero, -(wide)factor * value->factors[i]) &&
                linear_divide(&other, divisor)) {
                *value = other;
                return true;
            }
        }
    }
    return false;
}

/* Solves origin + stride * symbol = special. */
static term solve(const matcher *m, term general, term symbol, term special)
{
    const term_node *node = term_at(m->terms, general);
    if (general == symbol)
        return special;
    if (node->op != TERM_SUM || node->count != 1 || node->args[0] != symbol)
        return 0;
    for (int is_signed = 1; is_signed >= 0; is_signed--) {
        linear value = facts_value(m->special, special, is_signed);
        value.constant -= signed_value(node->value, node->width);
        if (divide_with_equalities(m->special, &value, signed_value(node->factors[0], node->width)))
            return linear_term(m->terms, &value, node->width);
    }
    return 0;
}

static bool match_dimension(matcher *m, const dimension *place)
{
    term general = place->sides[0];
    term special = place->sides[1];
    if (!special || (general == special && term_is_constant(m->terms, general)))
        return true;
    if (!general || !covers_origin(m, general, special))
        return false;
    term expected = instantiate(m, general);
    if (!m->unbound)
        return facts_decide(m->special, term_equal(m->terms, expected, special)) == ANSWER_YES;
    if (m->unbound_count > 1 || term_at(m->terms, m->unbound)->object != place->scope)
        return false;
    term value = solve(m, general, m->unbound, special);
    map_put(&m->values, m->unbound, value);
    return value != 0;
}

static bool holds(matcher *m, const relation *r)
{
    linear sum = {0};
    for (uint32_t i = 0; i < r->sum.count; i++) {
        term t = instantiate(m, atom_term(r->sum.atoms[i]));
        /* The symbols of a scope without nodes get no value, and nothing is claimed of them. */
        if (m->unbound)
            return term_has(m->terms, m->unbound, TERM_HAS_LOCAL);
        linear value = facts_value(m->special, t, atom_is_signed(r->sum.atoms[i]));
        if (!linear_add(&sum, &value, r->sum.factors[i]))
            return false;
    }
    if (r->is_exclusion) {
        sum.constant -= r->bounds.low;
        return facts_exclude_zero(m->special, &sum);
    }
    if (range_within(facts_interval(m->special, &sum), r->bounds))
        return true;
    /* An unsigned range from 1 up says no more than "not 0", which either reading may show. */
    if (r->sum.count == 1 && r->bounds.low == 1 && !atom_is_signed(r->sum.atoms[0]) &&
        facts_interval(m->special, &sum).high <= r->bounds.high) {
        linear as_signed =
            facts_value(m->special, instantiate(m, atom_term(r->sum.atoms[0])), true);
        if (facts_exclude_zero(m->special, &sum) || facts_exclude_zero(m->special, &as_signed))
            return true;
    }
    return range_within(facts_bounds_for_nodes(m->special, &sum), r->bounds);
}

bool generalisation_covers(const generalisation *request)
{
    const facts *general = request->sides[0];
    matcher m = {.terms = general->terms, .special = request->sides[1]};
    m.rewriter = (rewriter){m.terms, value_of_symbol, &m, TERM_HAS_SYMBOL, 0, {0}};
    uint32_t *order = dimensions_by_rank(request->dimensions);
    bool covers = true;
    for (uint32_t i = 0; i < request->dimensions->count && covers; i++)
        covers = match_dimension(&m, &request->dimensions->items[order[i]]);
    vec_each (known, &general->ranges)
        covers = covers &&
                 holds(&m, &(relation){.sum = linear_atom(known->atom), .bounds = known->range});
    vec_each (r, &general->relations)
        covers = covers && holds(&m, r);
    vec_each (r, &general->node_relations)
        covers = covers && holds(&m, r);
    free(order);
    if (covers && request->matches) {
        map_free(request->matches);
        *request->matches = m.values;
        m.values = (map){0};
    }
    map_free(&m.values);
    map_free(&m.rewriter.done);
    return covers;
}
