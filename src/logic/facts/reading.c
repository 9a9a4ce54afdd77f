/* A term is first read modulo 2^width, which is always right. That residue is its value, up to a
 * fixed shift, if its bounds lie within one period.
 *
 * A sum is bounded by a linear program. Its rows are the relations that are connected to the
 * sum, and what quotients, remainders and masks say about their operands, as in `x % n < n`.
 * What does not fit the program is left out, which only loses precision. */
#include "logic/facts/reading.h"

#include "logic/facts/ranges.h"
#include "logic/facts/simplex.h"

enum { MULTIPLIED_PARTS = 4 };

/* Ranges */

static range stored_range(const facts *f, atom a)
{
    uint32_t at = facts_range_position(f, a);
    bool is_stored = at < f->ranges.count && f->ranges.items[at].atom == a;
    return is_stored ? f->ranges.items[at].range : RANGE_ALL;
}

range term_interval(const facts *f, term t, bool is_signed, int fuel)
{
    linear value = value_with_fuel(f, t, is_signed, fuel);
    return interval_with_fuel(f, &value, fuel);
}

/* An arm of a guarded value may be a sum that only a relation bounds. */
static range operand_range(const facts *f, const term_node *node, uint32_t index, bool is_signed,
                           int fuel)
{
    linear value = value_with_fuel(f, node->args[index], is_signed, fuel);
    return node->op == TERM_ITE && value.count > 1 ? bounds_with_fuel(f, &value, fuel)
                                                   : interval_with_fuel(f, &value, fuel);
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
    range a = operand_range(f, node, node->count - 2, is_signed, fuel);
    range b = operand_range(f, node, node->count - 1, is_signed, fuel);
    return range_of_operation(node, a, b);
}

range atom_range_with_fuel(const facts *f, atom a, int fuel)
{
    const term_node *node = term_at(f->terms, atom_term(a));
    range known = range_meet(range_of_width(node->width, atom_is_signed(a)), stored_range(f, a));
    known = range_narrow_by_residue(known, (range){node->low, node->high}, node->width);
    known = range_narrow_by_residue(known, stored_range(f, a ^ 1), node->width);
    if (node->count && fuel > 0)
        known = range_narrow_by_residue(known, operation_range(f, node, fuel / 2), node->width);
    return known;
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

/* Terms as sums */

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

/* An atom of the sum, or after the last one 1. Its factor goes into *scale. */
static term part_of(terms *table, const linear *sum, uint32_t index, unsigned width,
                    uint64_t *scale)
{
    *scale *= (uint64_t)(index == sum->count ? sum->constant : sum->factors[index]);
    linear part = index == sum->count ? linear_constant(1) : linear_atom(sum->atoms[index]);
    return linear_term(table, &part, width);
}

/* The product with its factors multiplied out: `(n + 1) * s` is `n * s + s`. */
static term multiplied_out(const facts *f, term t, int fuel)
{
    const term_node *node = term_at(f->terms, t);
    linear sums[2];
    for (int i = 0; i < 2; i++)
        if (!open_term(f, node->args[i], false, fuel, &sums[i]))
            sums[i] = as_atom(f, node->args[i], false, fuel);
    if (sums[0].count * sums[1].count > MULTIPLIED_PARTS)
        return t;
    term total = term_constant(f->terms, 0, node->width);
    for (uint32_t i = 0; i <= sums[0].count; i++) {
        for (uint32_t k = 0; k <= sums[1].count; k++) {
            uint64_t scale = 1;
            term x = part_of(f->terms, &sums[0], i, node->width, &scale);
            term y = part_of(f->terms, &sums[1], k, node->width, &scale);
            total =
                term_add_scaled(f->terms, total, term_binary(f->terms, TERM_MULTIPLY, x, y), scale);
        }
    }
    return total;
}

static bool open_product(const facts *f, term t, bool is_signed, int fuel, linear *result)
{
    term parts = fuel > 2 ? multiplied_out(f, t, fuel / 2) : t;
    if (parts != t && !open_term(f, parts, is_signed, 2, result))
        *result = value_with_fuel(f, parts, is_signed, 2);
    return parts != t;
}

bool open_term(const facts *f, term t, bool is_signed, int fuel, linear *result)
{
    const term_node *node = term_at(f->terms, t);
    if (node->op == TERM_MULTIPLY)
        return open_product(f, t, is_signed, fuel, result);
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
        bool fits =
            range_shift_into(interval_with_fuel(f, result, fuel - 1), window, width, &shift);
        if (!fits && f->relations.count && result->count > 1 && fuel > FULL_FUEL / 2) {
            range bounds = bounds_with_fuel(f, result, FULL_FUEL / 2);
            fits = bounds.low <= bounds.high && range_shift_into(bounds, window, width, &shift);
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

/* Bounds by relations */

typedef struct gathering {
    const facts *facts;
    int fuel;
    atom atoms[SIMPLEX_COLUMNS];
    linear_program program;
} gathering;

static int column_of(gathering *g, atom a)
{
    linear_program *program = &g->program;
    for (uint32_t j = 0; j < program->column_count; j++)
        if (g->atoms[j] == a)
            return (int)j;
    if (program->column_count == SIMPLEX_COLUMNS)
        return -1;
    linear single = linear_atom(a);
    g->atoms[program->column_count] = a;
    program->column_bounds[program->column_count] = interval_with_fuel(g->facts, &single, g->fuel);
    return (int)program->column_count++;
}

static bool spread(gathering *g, const linear *sum, int32_t *row)
{
    memset(row, 0, SIMPLEX_COLUMNS * sizeof *row);
    for (uint32_t i = 0; i < sum->count; i++) {
        int column = column_of(g, sum->atoms[i]);
        if (column < 0)
            return false;
        row[column] = sum->factors[i];
    }
    return true;
}

static void add_row(gathering *g, const linear *sum, range bounds)
{
    linear_program *program = &g->program;
    if (program->row_count == SIMPLEX_ROWS || !spread(g, sum, program->rows[program->row_count]))
        return;
    program->row_bounds[program->row_count++] =
        (range){bounds.low - sum->constant, bounds.high - sum->constant};
}

/* Adds that argument - factor * a lies in the bounds. */
static void relate(gathering *g, linear argument, atom a, wide factor, range bounds)
{
    linear single = linear_atom(a);
    if (argument.count && linear_add(&argument, &single, -factor))
        add_row(g, &argument, range_meet(bounds, interval_with_fuel(g->facts, &argument, 0)));
}

static void add_axioms(gathering *g, uint32_t column)
{
    const facts *f = g->facts;
    atom a = g->atoms[column];
    const term_node *node = term_at(f->terms, atom_term(a));
    bool is_high_slice = node->op == TERM_SLICE && node->value &&
                         node->value + node->width == term_width(f->terms, node->args[0]);
    if (is_high_slice) {
        wide divisor = (wide)1 << node->value;
        relate(g, value_with_fuel(f, node->args[0], atom_is_signed(a), g->fuel / 2), a, divisor,
               (range){0, divisor - 1});
    }
    if (node->op < TERM_UNSIGNED_DIVIDE || node->op > TERM_AND)
        return;
    bool is_signed = node->op == TERM_SIGNED_DIVIDE || node->op == TERM_SIGNED_REMAINDER;
    if (atom_is_signed(a) != is_signed &&
        !range_within(g->program.column_bounds[column], range_of_width(node->width - 1, false)))
        return;
    linear x = value_with_fuel(f, node->args[0], is_signed, g->fuel / 2);
    linear y = value_with_fuel(f, node->args[1], is_signed, g->fuel / 2);
    bool is_natural = interval_with_fuel(f, &x, 0).low >= 0;
    bool is_divisor_positive = interval_with_fuel(f, &y, 0).low > 0;
    bool is_quotient = node->op == TERM_UNSIGNED_DIVIDE || node->op == TERM_SIGNED_DIVIDE;
    if (is_natural && (is_divisor_positive || node->op == TERM_AND))
        relate(g, x, a, 1, (range){0, WIDE_INFINITY});
    if (node->op == TERM_AND)
        relate(g, y, a, 1, (range){0, WIDE_INFINITY});
    else if (is_divisor_positive && !is_quotient)
        relate(g, y, a, 1, (range){1, WIDE_INFINITY});
    else if (is_divisor_positive && !y.count)
        relate(g, x, a, y.constant, (range){is_natural ? 0 : 1 - y.constant, y.constant - 1});
}

/* Whether one of the first `count` columns occurs in the sum. */
static bool touches(const gathering *g, const linear *sum, uint32_t count)
{
    for (uint32_t j = 0; j < count; j++)
        if (linear_factor(sum, g->atoms[j]))
            return true;
    return false;
}

static void gather(gathering *g)
{
    for (uint32_t j = 0; j < g->program.column_count; j++) {
        add_axioms(g, j);
        /* The newest relations come first, as they most often decide the question. */
        for (uint32_t i = g->facts->relations.count; i-- > 0;) {
            const relation *r = &g->facts->relations.items[i];
            if (!r->is_exclusion && linear_factor(&r->sum, g->atoms[j]) && !touches(g, &r->sum, j))
                add_row(g, &r->sum, r->bounds);
        }
    }
}

static range skip_exclusions(const facts *f, const linear *sum, range bounds)
{
    for (bool moved = true; moved && bounds.low <= bounds.high;) {
        moved = false;
        vec_each (r, &f->relations) {
            if (!r->is_exclusion || (r->bounds.low != bounds.low && r->bounds.low != bounds.high) ||
                !linear_same_atoms(&r->sum, sum))
                continue;
            bounds.low += r->bounds.low == bounds.low;
            bounds.high -= r->bounds.low == bounds.high;
            moved = true;
        }
    }
    return bounds;
}

static bool has_compound_atom(const facts *f, const linear *sum)
{
    for (uint32_t i = 0; i < sum->count; i++)
        if (term_at(f->terms, atom_term(sum->atoms[i]))->op > TERM_BYTE)
            return true;
    return false;
}

range bounds_with_fuel(const facts *f, const linear *sum, int fuel)
{
    if (!sum->count || (!f->relations.count && !has_compound_atom(f, sum)))
        return interval_with_fuel(f, sum, fuel);
    /* The normal form takes integer values, so rounding its bounds gains the most. */
    linear normal = *sum;
    range bounds = RANGE_ALL;
    linear_normalise(&normal, &bounds);
    wide scale = sum->factors[0] / normal.factors[0];

    gathering g;
    g.facts = f;
    g.fuel = fuel;
    g.program.column_count = g.program.row_count = 0;
    int32_t objective[SIMPLEX_COLUMNS];
    spread(&g, &normal, objective);
    gather(&g);
    bounds = (range){-simplex_maximum(&g.program, objective, -1),
                     simplex_maximum(&g.program, objective, 1)};
    bounds = skip_exclusions(f, &normal, bounds);
    if (bounds.low > bounds.high)
        return (range){1, 0};
    return (range){sum->constant + scale * (scale > 0 ? bounds.low : bounds.high),
                   sum->constant + scale * (scale > 0 ? bounds.high : bounds.low)};
}
