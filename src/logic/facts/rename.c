/* Copies facts under new names, and forgets facts. When a node is taken out of a list whose
 * values are all in [0, 9], the node's value is a new symbol, and importing the list's facts
 * gives it that range. */
#include "logic/facts.h"

static bool import_relation(facts **to, const relation *r, rewriter *rewriter, bool only_changed,
                            bool is_for_nodes)
{
    term rewritten[LINEAR_ATOMS];
    bool changed = false;
    bool stays_owned = false; /* even if the symbol has one value, and so drops out of the sum */
    for (uint32_t i = 0; i < r->sum.count; i++) {
        rewritten[i] = term_rewrite(rewriter, atom_term(r->sum.atoms[i]));
        stays_owned |= term_has((*to)->terms, rewritten[i], TERM_HAS_LOCAL);
        changed = changed || rewritten[i] != atom_term(r->sum.atoms[i]);
    }
    if (only_changed && !changed)
        return true;
    linear sum = {0};
    for (uint32_t i = 0; i < r->sum.count; i++) {
        linear value = facts_value(*to, rewritten[i], atom_is_signed(r->sum.atoms[i]));
        if (!linear_add(&sum, &value, r->sum.factors[i]))
            return true;
    }
    if (is_for_nodes && (facts_add_for_nodes(to, sum, r->bounds) || stays_owned))
        return true;
    if (!r->is_exclusion)
        return facts_add(to, sum, r->bounds);
    sum.constant -= r->bounds.low;
    return facts_add_exclusion(to, sum);
}

bool facts_import(facts **to, facts *from, rewriter *rewriter, bool only_changed)
{
    facts_share(from);
    bool possible = true;
    vec_each (known, &from->ranges) {
        relation r = {.sum = linear_atom(known->atom), .bounds = known->range};
        possible = possible && import_relation(to, &r, rewriter, only_changed, false);
    }
    vec_each (r, &from->relations)
        possible = possible && import_relation(to, r, rewriter, only_changed, false);
    vec_each (r, &from->node_relations)
        possible = possible && import_relation(to, r, rewriter, only_changed, true);
    facts_release(from);
    return possible;
}

static bool has_gone_atom(const linear *sum, bool (*is_gone)(void *context, term t), void *context)
{
    for (uint32_t i = 0; i < sum->count; i++)
        if (is_gone(context, atom_term(sum->atoms[i])))
            return true;
    return false;
}

void facts_forget(facts **f, bool (*is_gone)(void *context, term t), void *context)
{
    uint32_t kept = 0;
    for (uint32_t i = 0; i < (*f)->ranges.count; i++) {
        atom_range known = (*f)->ranges.items[i];
        if (is_gone(context, atom_term(known.atom)))
            continue;
        if (kept++ != i)
            facts_writable(f)->ranges.items[kept - 1] = known;
    }
    if (kept != (*f)->ranges.count)
        facts_writable(f)->ranges.count = kept;
    for (uint32_t i = (*f)->relations.count; i-- > 0;) {
        if (has_gone_atom(&(*f)->relations.items[i].sum, is_gone, context)) {
            facts *own = facts_writable(f);
            vec_remove(&own->relations, i, 1);
        }
    }
    for (uint32_t i = (*f)->node_relations.count; i-- > 0;) {
        if (has_gone_atom(&(*f)->node_relations.items[i].sum, is_gone, context)) {
            facts *own = facts_writable(f);
            vec_remove(&own->node_relations, i, 1);
        }
    }
}
