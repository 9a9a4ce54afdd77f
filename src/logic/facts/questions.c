/* The questions about numbers that the rest of memprove asks of facts: which integer a term is,
 * what bounds it has, whether it can be 0, and whether it has only one value. */
#include "logic/facts/reading.h"

linear facts_value(const facts *f, term t, bool is_signed)
{
    return value_with_fuel(f, t, is_signed, FULL_FUEL);
}

linear facts_residue(const facts *f, term t, bool is_signed)
{
    linear result;
    return open_term(f, t, is_signed, FULL_FUEL, &result) ? result : facts_value(f, t, is_signed);
}

range facts_atom_range(const facts *f, atom a)
{
    return atom_range_with_fuel(f, a, FULL_FUEL);
}

range facts_interval(const facts *f, const linear *sum)
{
    return interval_with_fuel(f, sum, FULL_FUEL);
}

range facts_bounds(const facts *f, const linear *sum)
{
    return bounds_with_fuel(f, sum, FULL_FUEL);
}

range facts_term_bounds(const facts *f, term t, bool is_signed)
{
    linear value = facts_value(f, t, is_signed);
    return facts_bounds(f, &value);
}

bool facts_resolve(const facts *f, atom a, linear *result)
{
    term t = atom_term(a);
    *result = facts_value(f, t, atom_is_signed(a));
    bool is_same_term = result->count == 1 && atom_term(result->atoms[0]) == t;
    if (result->count && !is_same_term)
        return true;
    linear other_sign = *result;
    /* The atom and the residue differ by a multiple of the period; perhaps only one is possible. */
    unsigned width = term_width(f->terms, t);
    range own = facts_atom_range(f, a);
    for (int is_signed = 0; is_signed < 2; is_signed++) {
        if (!open_term(f, t, is_signed, FULL_FUEL, result))
            break;
        range other = facts_interval(f, result);
        wide multiple = (own.high - other.low) >> width;
        if (multiple == -((other.high - own.low) >> width)) {
            result->constant += multiple * ((wide)1 << width);
            return true;
        }
    }
    *result = other_sign;
    return is_same_term && result->atoms[0] != a;
}

term facts_simplify(const facts *f, term t)
{
    const term_node *node = term_at(f->terms, t);
    if (node->op == TERM_CONSTANT || !f->ranges.count || node->flags & TERM_GUESS)
        return t;
    range r = term_interval(f, t, true, FULL_FUEL);
    return r.low == r.high ? term_constant(f->terms, (uint64_t)r.low, node->width) : t;
}

bool facts_are_refuted(const facts *f)
{
    vec_each (r, &f->relations) {
        range bounds = facts_bounds(f, &r->sum);
        /* What cannot hold of a node only shows that there is none. */
        if (bounds.low > bounds.high &&
            !term_has(f->terms, atom_term(r->sum.atoms[0]), TERM_HAS_LOCAL))
            return true;
    }
    return false;
}

bool facts_exclude_zero(const facts *f, const linear *sum)
{
    linear normal = *sum;
    range root = {0, 0};
    linear_normalise(&normal, &root);
    if (root.low > root.high || !range_holds(facts_interval(f, &normal), root.low))
        return true;
    vec_each (r, &f->relations)
        if (r->is_exclusion && r->bounds.low == root.low && linear_same_atoms(&r->sum, &normal))
            return true;
    /* The other reading of a single atom may have a gap here: "not 0" is [1, max] unsigned. */
    if (normal.count == 1) {
        unsigned width = term_width(f->terms, atom_term(normal.atoms[0]));
        uint64_t bits = (uint64_t)root.low & bit_mask(width);
        atom other = normal.atoms[0] ^ 1;
        wide value = atom_is_signed(other) ? (wide)signed_value(bits, width) : (wide)bits;
        if (!range_holds(facts_atom_range(f, other), value))
            return true;
    }
    return f->relations.count && !range_holds(facts_bounds(f, &normal), root.low);
}
