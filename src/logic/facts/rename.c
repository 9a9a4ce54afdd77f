/* Copies facts under new names, and forgets facts. When a node is taken out of a list whose
 * values are all in [0, 9], the node's value is a new symbol, and importing the list's facts
 * gives it that range. */
#include "logic/facts.h"

static bool import_relation(facts **to, const relation *r, rewriter *rewriter, bool only_changed)
{
    term rewritten[LINEAR_ATOMS];
    bool changed = false;
    for (uint32_t i = 0; i < r->sum.count; i++) {
        rewritten[i] = term_rewrite(rewriter, atom_term(r->sum.atoms[i]));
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
        possible = possible && import_relation(to, &r, rewriter, only_changed);
    }
    vec_each (r, &from->relations)
        possible = possible && import_relation(to, r, rewriter, only_changed);
    facts_release(from);
    return possible;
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
        const linear *sum = &(*f)->relations.items[i].sum;
        bool gone = false;
        for (uint32_t j = 0; j < sum->count && !gone; j++)
            gone = is_gone(context, atom_term(sum->atoms[j]));
        if (gone) {
            facts *own = facts_writable(f);
            vec_remove(&own->relations, i, 1);
        }
    }
}
