/* Bounds a sum by the relations that are connected to it, and by what quotients, remainders and
 * masks say about their arguments. What does not fit the linear program is left out. */
#include "logic/facts.h"
#include "logic/facts_fuel.h"
#include "logic/simplex.h"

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

range facts_bounds(const facts *f, const linear *sum)
{
    return bounds_with_fuel(f, sum, FULL_FUEL);
}

range facts_term_bounds(const facts *f, term t, bool is_signed)
{
    linear value = facts_value(f, t, is_signed);
    return facts_bounds(f, &value);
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
