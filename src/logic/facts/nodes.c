/* Facts about all nodes or cells of an abstract object, such as "each cell is below count". They
 * relate one owned symbol to numbers outside. Since there may be no cell at all, such a fact says
 * nothing about `count`. So these facts are kept apart, where they narrow no range and enter no
 * linear program, until a node is taken out and gets an ordinary relation from them. */
#include "logic/facts.h"

/* The position of the sum's only owned atom, or -1. */
static int owned_position(const terms *table, const linear *sum)
{
    int position = -1;
    for (uint32_t i = 0; i < sum->count; i++) {
        if (!term_has(table, atom_term(sum->atoms[i]), TERM_HAS_LOCAL))
            continue;
        if (position >= 0)
            return -1;
        position = (int)i;
    }
    return position;
}

bool facts_add_for_nodes(facts **f, linear sum, range bounds)
{
    bool has_owned = false;
    for (uint32_t i = 0; i < sum.count; i++)
        has_owned |= term_has((*f)->terms, atom_term(sum.atoms[i]), TERM_HAS_LOCAL);
    if (has_owned && owned_position((*f)->terms, &sum) >= 0) {
        linear_normalise(&sum, &bounds);
        facts *own = facts_writable(f);
        vec_push(&own->node_relations, (relation){.sum = sum, .bounds = bounds});
    }
    return has_owned;
}

range facts_bounds_for_nodes(const facts *f, const linear *sum)
{
    range bounds = facts_bounds(f, sum);
    int position = owned_position(f->terms, sum);
    for (uint32_t i = 0; i < f->node_relations.count && position >= 0; i++) {
        const relation *r = &f->node_relations.items[i];
        int32_t factor = linear_factor(&r->sum, sum->atoms[position]);
        int64_t sign = (int64_t)sum->factors[position] * factor;
        linear rest = *sum;
        if (llabs(sign) != 1 || !linear_add(&rest, &r->sum, -sign))
            continue;
        range own = sign > 0 ? r->bounds : (range){-r->bounds.high, -r->bounds.low};
        range more = facts_bounds(f, &rest);
        if (more.low <= more.high)
            bounds = range_meet(bounds, (range){own.low + more.low, own.high + more.high});
    }
    return bounds;
}
