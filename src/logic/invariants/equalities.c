/* Linear equalities that hold on both sides, which is called their affine hull. Each dimension is a
 * vector: its sum on side 0 next to its sum on side 1. Gaussian elimination tells whether that
 * vector is a combination of earlier ones. If i is (0, 1) and became the symbol x, then an
 * offset that is (8, 12) becomes 4 * x + 8, so the equality lives on in the terms themselves.
 * Any other dimension gets a new symbol, scaled by the stride that both sides keep. */
#include "logic/invariants/generaliser.h"

enum { STRIDE_LIMIT = 1 << 16 };

static void apply_definitions(const generaliser *g, int side, linear *sum)
{
    vec_each (d, &g->definitions[side])
        linear_substitute(sum, d->atom, &d->value);
}

/* Solves the side's equalities, so that equal values get equal sums. */
static void collect_definitions(generaliser *g, int side)
{
    const facts *f = g->request->sides[side];
    vec_each (r, &f->relations) {
        if (r->is_exclusion || r->bounds.low != r->bounds.high)
            continue;
        linear zero = r->sum;
        zero.constant = -r->bounds.low;
        for (uint32_t i = 0; i < r->sum.count; i++) {
            range known = facts_atom_range(f, r->sum.atoms[i]);
            linear value = linear_constant(known.low);
            if (known.low == known.high)
                linear_substitute(&zero, r->sum.atoms[i], &value);
        }
        apply_definitions(g, side, &zero);
        for (uint32_t i = zero.count; i-- > 0;) {
            definition d = {zero.atoms[i], linear_atom(zero.atoms[i])};
            if (abs(zero.factors[i]) == 1 && linear_add(&d.value, &zero, -zero.factors[i])) {
                vec_push(&g->definitions[side], d);
                break;
            }
        }
    }
}

static bool sees(const generaliser *g, object_id scope, object_id outer)
{
    while (scope && scope != outer)
        scope = g->request->outer_scopes[scope];
    return scope == outer;
}

static wide coordinate(const basis_row *row, const basis_row *pivot_of)
{
    return pivot_of->pivot ? linear_factor(&row->sides[pivot_of->pivot_side], pivot_of->pivot)
                           : row->sides[1].constant - row->sides[0].constant;
}

static bool scale_and_subtract(linear *sum, wide scale, const linear *other, wide factor)
{
    return linear_scale(sum, scale) && linear_add(sum, other, -factor);
}

/* Subtracts rows of the basis. Throughout, sides[s] - made is `scale` times its first value. */
static bool reduce(const generaliser *g, int basis, basis_row *row, wide *scale)
{
    *scale = 1;
    vec_each (known, &g->bases[basis]) {
        wide amount = coordinate(row, known);
        if (!amount || !sees(g, row->scope, known->scope))
            continue;
        wide pivot = coordinate(known, known);
        wide common = wide_gcd(amount, pivot) * (pivot < 0 ? -1 : 1);
        pivot /= common;
        amount /= common;
        if (pivot > LINEAR_FACTOR_LIMIT || (*scale *= pivot) > LINEAR_FACTOR_LIMIT ||
            !scale_and_subtract(&row->made, pivot, &known->made, amount))
            return false;
        for (int side = 0; side < 2; side++)
            if (basis != 1 - side &&
                !scale_and_subtract(&row->sides[side], pivot, &known->sides[side], amount))
                return false;
    }
    return true;
}

/* False if nothing but a common constant is left. */
static bool choose_pivot(int basis, basis_row *row)
{
    for (int side = 0; side < 2; side++) {
        if (basis != 1 - side && row->sides[side].count) {
            row->pivot_side = side;
            row->pivot = row->sides[side].atoms[0];
            return true;
        }
    }
    return basis == BOTH_SIDES && row->sides[0].constant != row->sides[1].constant;
}

/* Finds `made` such that it equals `scale` times the given sum on each side of the basis. */
static bool express(const generaliser *g, int basis, const linear sides[2], object_id scope,
                    linear *made, wide *scale)
{
    basis_row row = {.sides = {sides[0], sides[1]}, .scope = scope};
    if (!reduce(g, basis, &row, scale) || choose_pivot(basis, &row))
        return false;
    *made = linear_constant(row.sides[basis == 1].constant);
    return linear_add(made, &row.made, -1);
}

bool express_by_variables(const generaliser *g, int side, linear sum, object_id scope, linear *made)
{
    linear sides[2] = {0};
    wide scale = 0;
    apply_definitions(g, side, &sum);
    sides[side] = sum;
    return express(g, side, sides, scope, made, &scale);
}

static void extend_bases(generaliser *g, const variable *v)
{
    for (int basis = 0; basis <= BOTH_SIDES; basis++) {
        if (basis == BOTH_SIDES ? !v->is_present[0] || !v->is_present[1] : !v->is_present[basis])
            continue;
        basis_row row = {linear_atom(v->atom), {v->sides[0], v->sides[1]}, v->scope, 0, 0};
        wide scale = 0;
        if (!reduce(g, basis, &row, &scale))
            continue;
        if (choose_pivot(basis, &row))
            vec_push(&g->bases[basis], row);
        else if (row.made.count > 2) /* pairs are guessed anyway */
            vec_push(&g->borders, row.made);
    }
}

/* A dimension as a signed or as an unsigned number, and how much would be known of it so. */
typedef struct reading {
    bool is_signed;
    linear sides[2], plain[2];
    /* A sum that had to stay whole loses its relations, and a wide one says less. */
    int compound_atoms, related_atoms;
    wide spread;
} reading;

static reading read_dimension(const generaliser *g, const dimension *place, bool is_signed)
{
    reading r = {.is_signed = is_signed};
    range hull = {WIDE_INFINITY, -WIDE_INFINITY};
    for (int side = 0; side < 2; side++) {
        const facts *f = g->request->sides[side];
        if (!place->sides[side])
            continue;
        r.plain[side] = r.sides[side] = facts_value(f, place->sides[side], is_signed);
        range own = facts_interval(f, &r.sides[side]);
        hull = range_hull(hull, own);
        r.spread += own.high - own.low;
        for (uint32_t i = 0; i < r.sides[side].count; i++) {
            atom a = r.sides[side].atoms[i];
            term_op op = term_at(g->terms, atom_term(a))->op;
            r.compound_atoms += op == TERM_SUM || op == TERM_SLICE;
            vec_each (known, &f->relations)
                r.related_atoms += !known->is_exclusion && linear_factor(&known->sum, a);
        }
        apply_definitions(g, side, &r.sides[side]);
    }
    r.spread += 4 * (hull.high - hull.low);
    return r;
}

static bool is_better(const reading *a, const reading *b)
{
    if (a->compound_atoms != b->compound_atoms)
        return a->compound_atoms < b->compound_atoms;
    if (a->related_atoms != b->related_atoms)
        return a->related_atoms > b->related_atoms;
    return a->spread < b->spread;
}

static unsigned origin_flags(const generaliser *g, const dimension *place)
{
    unsigned flags = 0;
    bool is_own = false;
    bool is_chosen = false;
    for (int side = 0; side < 2; side++) {
        if (!place->sides[side])
            continue;
        const term_node *node = term_at(g->terms, place->sides[side]);
        flags |= (node->flags & (TERM_FOREIGN | TERM_MAYBE_WILD)) |
                 (node->uninitialised ? TERM_UNINITIALISED : 0);
        if (term_is_constant(g->terms, facts_simplify(g->request->sides[side], place->sides[side])))
            is_chosen = true;
        else if (!(node->flags & TERM_FOREIGN))
            is_own = true;
    }
    if (is_own || !(flags & TERM_FOREIGN))
        return flags & TERM_UNINITIALISED;
    return flags | (is_chosen ? TERM_MAYBE_WILD : 0);
}

static linear add_variable(generaliser *g, const dimension *place, const reading *r, unsigned width)
{
    variable v = {.scope = place->scope,
                  .is_present = {place->sides[0] != 0, place->sides[1] != 0},
                  .is_counted = term_at(g->terms, place->sides[1])->op == TERM_SUM};
    wide constant = r->sides[!v.is_present[0]].constant;
    for (int side = 0; side < 2; side++) {
        v.sides[side] = r->sides[side];
        for (uint32_t i = 0; i < r->sides[side].count; i++)
            v.stride = wide_gcd(v.stride, r->sides[side].factors[i]);
        if (v.is_present[side])
            v.stride = wide_gcd(v.stride, r->sides[side].constant - constant);
    }
    unsigned flags = origin_flags(g, place);
    if (v.stride < 1 || v.stride > STRIDE_LIMIT || flags & TERM_FOREIGN || width < 8)
        v.stride = 1;
    /* As a factor, the sign bit would be read as a negative number. */
    if (v.stride > 1 && v.stride == (wide)1 << (width - 1))
        v.stride /= 2;
    v.origin = constant - v.stride * wide_floor(constant, v.stride);
    for (int side = 0; side < 2; side++) {
        v.sides[side].constant -= v.is_present[side] ? v.origin : 0;
        linear_divide(&v.sides[side], v.stride);
        v.plain[side] = r->plain[side];
        v.plain[side].constant -= v.origin;
        if (!linear_divide(&v.plain[side], v.stride))
            v.plain[side] = v.sides[side];
    }
    term symbol = term_symbol(g->terms, g->variables.count, place->scope, width, flags);
    v.atom = atom_of(symbol, r->is_signed || v.stride > 1);
    vec_push(&g->variables, v);
    extend_bases(g, &v);
    linear value = linear_atom(v.atom);
    value.factors[0] = (int32_t)v.stride;
    value.constant = v.origin;
    return value;
}

/* A combination is only as good as a new symbol if it tells the same about where it came from. */
static term combination(const generaliser *g, const dimension *place, linear made, wide scale,
                        unsigned width)
{
    if (!linear_divide(&made, scale))
        return 0;
    term t = linear_term(g->terms, &made, width);
    const term_node *node = term_at(g->terms, t);
    unsigned wanted = origin_flags(g, place);
    unsigned flags = node->flags & TERM_ORIGIN_FLAGS;
    bool is_faithful = made.count ? flags == wanted : !(wanted & TERM_UNINITIALISED);
    bool is_plain_number = made.count && !((flags | wanted) & TERM_UNINITIALISED) &&
                           (node->op != TERM_SYMBOL || !(wanted & ~flags));
    return is_faithful || (is_plain_number && !(flags & ~wanted & TERM_FOREIGN)) ? t : 0;
}

/* A sum with a larger constant has stops of its own, as `4096 - n` has beside `4104 - n`. */
enum { SMALL_SHIFT = 16 };

/* `window` holds the sum's value on both sides. */
static void note_combination(generaliser *g, const linear *made, range window)
{
    /* Widening stops next to a variable's own bounds anyway, but not 8 further on. */
    bool is_shift = made->count == 1 && abs(made->factors[0]) == 1;
    if (!made->count || (is_shift && (wide_abs(made->constant) <= 1 || !g->request->widening)))
        return;
    if (made->count == 1 && !is_shift)
        vec_push(&g->windows, (relation){.sum = *made, .bounds = window});
    vec_each (known, &g->combinations)
        if (linear_same_atoms(known, made) &&
            (known->constant == made->constant || wide_abs(made->constant) <= SMALL_SHIFT))
            return;
    vec_push(&g->combinations, *made);
}

static term generalise_dimension(generaliser *g, const dimension *place, linear *value)
{
    int basis = place->sides[0] && place->sides[1] ? BOTH_SIDES : !place->sides[0];
    term first = place->sides[basis == 1];
    unsigned width = term_width(g->terms, first);
    if (basis != BOTH_SIDES || first == place->sides[1]) {
        bool is_outside = g->request->is_within_state && !term_has(g->terms, first, TERM_HAS_LOCAL);
        if (is_outside || term_is_constant(g->terms, first))
            return first;
    }
    reading readings[] = {read_dimension(g, place, true), read_dimension(g, place, false)};
    const reading *best = &readings[is_better(&readings[1], &readings[0])];
    linear made;
    wide scale = 0;
    term result = 0;
    for (int i = 0; i < 4 && !result; i++) {
        /* A dimension is only needed modulo 2^width, so residues will do when values might wrap. */
        linear sides[2] = {readings[i % 2].sides[0], readings[i % 2].sides[1]};
        for (int side = 0; side < 2 && i >= 2; side++) {
            if (!place->sides[side])
                continue;
            sides[side] = facts_residue(g->request->sides[side], place->sides[side], i == 2);
            apply_definitions(g, side, &sides[side]);
        }
        if (express(g, basis, sides, place->scope, &made, &scale))
            result = combination(g, place, made, scale, width);
        if (!result || !linear_divide(&made, scale))
            continue;
        *value = made;
        if (!place->scope)
            note_combination(g, &made,
                             i < 2 && basis == BOTH_SIDES ? range_of_width(width, !i) : RANGE_ALL);
    }
    if (result)
        return result;
    bool is_fraction = express(g, basis, best->sides, place->scope, &made, &scale);
    *value = add_variable(g, place, best, width);
    if (is_fraction && linear_add(&made, value, -scale))
        vec_push(&g->equations, made);
    return linear_term(g->terms, value, width);
}

bool add_equal_variable(generaliser *g, term t, const term sides[2])
{
    variable v = {.atom = atom_of(t, false), .is_present = {true, true}, .stride = 1};
    linear made;
    wide scale = 0;
    /* Residues are cheap, and rule out nearly all. */
    for (int is_exact = 0; is_exact < 2; is_exact++) {
        for (int side = 0; side < 2; side++) {
            const facts *f = g->request->sides[side];
            v.sides[side] = (is_exact ? facts_value : facts_residue)(f, sides[side], false);
            apply_definitions(g, side, &v.sides[side]);
        }
        if (!express(g, BOTH_SIDES, v.sides, 0, &made, &scale))
            return false;
    }
    linear own = linear_atom(v.atom);
    if (made.count > 2 || !linear_add(&made, &own, -scale))
        return false;
    vec_push(&g->variables, v);
    vec_push(&g->equations, made);
    return true;
}

void find_equalities(generaliser *g)
{
    collect_definitions(g, 0);
    collect_definitions(g, 1);
    dimension_list *dimensions = g->request->dimensions;
    uint32_t *order = dimensions_by_rank(dimensions);
    g->values = allocate_zeroed(dimensions->count, sizeof *g->values);
    for (uint32_t i = 0; i < dimensions->count; i++) {
        dimension *place = &dimensions->items[order[i]];
        place->result = generalise_dimension(g, place, &g->values[order[i]]);
    }
    free(order);
}
