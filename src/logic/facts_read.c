/* Reads bit-vector terms as integers. A term is first read modulo 2^width, which is always right;
 * that residue is its value, up to a fixed shift, if its bounds lie within one period.
 *
 * Each reading carries fuel, which bounds how deep it looks into a term. Without fuel a term is an
 * atom, which is exact but says less. */
#include "logic/facts.h"
#include "logic/facts_fuel.h"

uint32_t facts_range_position(const facts *f, atom a)
{
    uint32_t low = 0;
    for (uint32_t high = f->ranges.count; low < high;) {
        uint32_t middle = (low + high) / 2;
        if (f->ranges.items[middle].atom < a)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static range stored_range(const facts *f, atom a)
{
    uint32_t at = facts_range_position(f, a);
    bool is_stored = at < f->ranges.count && f->ranges.items[at].atom == a;
    return is_stored ? f->ranges.items[at].range : RANGE_ALL;
}

static range term_interval(const facts *f, term t, bool is_signed, int fuel)
{
    linear value = value_with_fuel(f, t, is_signed, fuel);
    return interval_with_fuel(f, &value, fuel);
}

static range product_range(range a, range b)
{
    wide limit = (wide)1 << 62;
    if (MAX(wide_abs(a.low), wide_abs(a.high)) > limit ||
        MAX(wide_abs(b.low), wide_abs(b.high)) > limit)
        return RANGE_ALL;
    range lows = {MIN(a.low * b.low, a.low * b.high), MAX(a.low * b.low, a.low * b.high)};
    range highs = {MIN(a.high * b.low, a.high * b.high), MAX(a.high * b.low, a.high * b.high)};
    return range_hull(lows, highs);
}

/* A range that holds a number congruent to the term, from the ranges of its arguments. */
static range operation_range(const facts *f, const term_node *node, int fuel)
{
    bool is_signed = node->op == TERM_MULTIPLY || node->op == TERM_SIGNED_DIVIDE ||
                     node->op == TERM_SIGNED_REMAINDER || node->op == TERM_ITE;
    if (node->op == TERM_SLICE && node->value) {
        range whole = term_interval(f, node->args[0], true, fuel);
        return (range){whole.low >> node->value, whole.high >> node->value};
    }
    if (node->op != TERM_ITE && (node->op < TERM_MULTIPLY || node->op > TERM_LOGICAL_SHIFT))
        return RANGE_ALL;
    range a = term_interval(f, node->args[node->count - 2], is_signed, fuel);
    range b = term_interval(f, node->args[node->count - 1], is_signed, fuel);
    switch (node->op) {
    case TERM_ITE:
        return range_hull(a, b);
    case TERM_MULTIPLY:
        return product_range(a, b);
    case TERM_UNSIGNED_DIVIDE:
    case TERM_SIGNED_DIVIDE:
        if (b.low <= 0 || b.high <= 0)
            return RANGE_ALL;
        return (range){MIN(a.low / b.low, a.low / b.high), MAX(a.high / b.low, a.high / b.high)};
    case TERM_UNSIGNED_REMAINDER:
    case TERM_SIGNED_REMAINDER:
        return range_meet(range_hull(a, (range){0, 0}),
                          b.low > 0 ? (range){1 - b.high, b.high - 1} : RANGE_ALL);
    case TERM_AND:
        return (range){0, MIN(a.high, b.high)};
    case TERM_OR:
        return (range){MAX(a.low, b.low), a.high + b.high};
    case TERM_XOR:
        return (range){0, a.high + b.high};
    case TERM_SHIFT_LEFT:
        if (b.high > 32 || b.low < 0 || b.low > b.high || a.low < 0 || a.high < 0)
            return RANGE_ALL;
        return b.high >= node->width ? RANGE_ALL
                                     : (range){a.low << (int)b.low, a.high << (int)b.high};
    default:
        return (range){0, a.high};
    }
}

/* Finds the multiple of 2^width that moves all of `r` into the window. */
static bool shift_into(range r, range window, unsigned width, wide *shift)
{
    *shift = -((r.low - window.low) >> width) * ((wide)1 << width);
    return r.high + *shift <= window.high;
}

/* Narrows `known`, given that some number in `congruent` has the same residue. */
static range narrow_by_residue(range known, range congruent, unsigned width)
{
    wide period = (wide)1 << width;
    if (congruent.high - congruent.low >= period - 1)
        return known;
    wide first = -((congruent.high - known.low) >> width);
    wide last = (known.high - congruent.low) >> width;
    return range_meet(known,
                      (range){congruent.low + first * period, congruent.high + last * period});
}

static range atom_range_with_fuel(const facts *f, atom a, int fuel)
{
    const term_node *node = term_at(f->terms, atom_term(a));
    range known = range_meet(range_of_width(node->width, atom_is_signed(a)), stored_range(f, a));
    known = narrow_by_residue(known, (range){node->low, node->high}, node->width);
    known = narrow_by_residue(known, stored_range(f, a ^ 1), node->width);
    if (node->count && fuel > 0)
        known = narrow_by_residue(known, operation_range(f, node, fuel / 2), node->width);
    return known;
}

range facts_atom_range(const facts *f, atom a)
{
    return atom_range_with_fuel(f, a, FULL_FUEL);
}

range interval_with_fuel(const facts *f, const linear *sum, int fuel)
{
    range total = {sum->constant, sum->constant};
    for (uint32_t i = 0; i < sum->count; i++) {
        range r = atom_range_with_fuel(f, sum->atoms[i], fuel);
        wide factor = sum->factors[i];
        total.low += factor * (factor > 0 ? r.low : r.high);
        total.high += factor * (factor > 0 ? r.high : r.low);
    }
    return total;
}

range facts_interval(const facts *f, const linear *sum)
{
    return interval_with_fuel(f, sum, FULL_FUEL);
}

/* A term whose sign is known is always read through its signed atom, so facts about it meet. */
static linear as_atom(const facts *f, term t, bool is_signed, int fuel)
{
    range r = atom_range_with_fuel(f, atom_of(t, true), fuel);
    if (!is_signed && r.low < 0 && r.high >= 0)
        return linear_atom(atom_of(t, false));
    linear value = r.low == r.high ? linear_constant(r.low) : linear_atom(atom_of(t, true));
    if (!is_signed && r.high < 0)
        value.constant += (wide)1 << term_width(f->terms, t);
    return value;
}

/* False if the term has no linear structure. */
static bool open_term(const facts *f, term t, bool is_signed, int fuel, linear *result)
{
    const term_node *node = term_at(f->terms, t);
    if (node->op == TERM_ZERO_EXTEND || node->op == TERM_SIGN_EXTEND) {
        *result = value_with_fuel(f, node->args[0], node->op == TERM_SIGN_EXTEND, fuel - 1);
        return true;
    }
    if (node->op == TERM_SLICE && !node->value && !term_has(f->terms, t, TERM_HAS_BASE)) {
        *result = value_with_fuel(f, node->args[0], is_signed, fuel - 1);
        return true;
    }
    if (node->op != TERM_SUM || node->count > LINEAR_ATOMS)
        return false;
    *result = linear_constant(signed_value(node->value, node->width));
    for (uint32_t i = 0; i < node->count; i++) {
        linear part;
        if (fuel <= 1 || !open_term(f, node->args[i], is_signed, fuel - 1, &part))
            part = as_atom(f, node->args[i], is_signed, fuel - 1);
        if (!linear_add(result, &part, signed_value(node->factors[i], node->width)))
            return false;
    }
    return true;
}

static bool open_exactly(const facts *f, term t, bool is_signed, int fuel, linear *result)
{
    unsigned width = term_width(f->terms, t);
    range window = range_of_width(width, is_signed);
    linear tried = {0};
    for (int attempt = 0; attempt < 2 && fuel > 0; attempt++) {
        if (!open_term(f, t, is_signed != attempt, attempt ? fuel / 2 : fuel, result) ||
            (attempt && linear_same_atoms(result, &tried)))
            return false;
        wide shift = 0;
        bool fits = shift_into(interval_with_fuel(f, result, fuel - 1), window, width, &shift);
        if (!fits && f->relations.count && result->count > 1 && fuel > FULL_FUEL / 2) {
            range bounds = bounds_with_fuel(f, result, FULL_FUEL / 2);
            fits = bounds.low <= bounds.high && shift_into(bounds, window, width, &shift);
        }
        if (fits) {
            result->constant += shift;
            return true;
        }
        tried = *result;
    }
    return false;
}

linear value_with_fuel(const facts *f, term t, bool is_signed, int fuel)
{
    const term_node *node = term_at(f->terms, t);
    if (node->op == TERM_CONSTANT)
        return linear_constant(is_signed ? (wide)node->low : (wide)node->value);
    linear result;
    return node->count && open_exactly(f, t, is_signed, fuel, &result)
               ? result
               : as_atom(f, t, is_signed, fuel);
}

linear facts_value(const facts *f, term t, bool is_signed)
{
    return value_with_fuel(f, t, is_signed, FULL_FUEL);
}

linear facts_residue(const facts *f, term t, bool is_signed)
{
    linear result;
    return open_term(f, t, is_signed, FULL_FUEL, &result) ? result : facts_value(f, t, is_signed);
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
    if (node->op == TERM_CONSTANT || !f->ranges.count)
        return t;
    range r = term_interval(f, t, true, FULL_FUEL);
    return r.low == r.high ? term_constant(f->terms, (uint64_t)r.low, node->width) : t;
}
