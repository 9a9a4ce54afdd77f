/* What linear facts can know about a product of two unknowns, such as `index * item_size`. The
 * product is an atom, and when it is computed it is related to the products that are known with
 * the same factor: `i < n` gives `i * s + s <= n * s`.
 *
 * That holds only if neither wraps around. For this too there is a linear form, which is the test
 * that programs make themselves: `n <= MAX / s`. All numbers here are read as unsigned. */
#include "logic/facts.h"

enum { KNOWN_LIMIT = 6, SMALL_DISTANCE = 8, LARGEST_SCALE = 1 << 16 };

/* a - b, or false. */
static bool difference(const facts *f, term a, wide scale, term b, linear *result)
{
    linear other = facts_value(f, b, false);
    *result = facts_value(f, a, false);
    return linear_scale(result, scale) && linear_add(result, &other, -1);
}

static bool is_at_most(const facts *f, term a, term b)
{
    linear gap;
    return difference(f, a, 1, b, &gap) && facts_bounds(f, &gap).high <= 0;
}

static term largest_factor(terms *table, term other)
{
    term most = term_constant(table, UINT64_MAX, term_width(table, other));
    return term_binary(table, TERM_UNSIGNED_DIVIDE, most, other);
}

bool facts_product_fits(const facts *f, term a, term b)
{
    return is_at_most(f, a, largest_factor(f->terms, b)) ||
           is_at_most(f, b, largest_factor(f->terms, a));
}

static void bound_factor(facts **f, term a, wide scale, term b)
{
    linear gap;
    if (difference(*f, a, scale, largest_factor((*f)->terms, b), &gap) &&
        facts_interval(*f, &gap).high > 0)
        facts_add(f, gap, (range){-WIDE_INFINITY, 0});
}

void facts_assume_product_fits(facts **f, term a, term b)
{
    bound_factor(f, a, 1, b);
    bound_factor(f, b, 1, a);
}

static bool has_operand(const term_node *node, term_op op, term operand)
{
    return node->op == op && (node->args[0] == operand || node->args[1] == operand);
}

/* A divisor such as `b | !b` is no less than b, so what stays below its quotient does below b's. */
static bool divides_by(const terms *table, const term_node *node, term b)
{
    return node->op == TERM_UNSIGNED_DIVIDE &&
           (node->args[1] == b || has_operand(term_at(table, node->args[1]), TERM_OR, b));
}

static void note_operation(const terms *table, term t, term_op op, term factor, term_list *found)
{
    const term_node *node = term_at(table, t);
    if (op == TERM_MULTIPLY ? !has_operand(node, op, factor) : !divides_by(table, node, factor))
        return;
    vec_each (known, found)
        if (*known == t)
            return;
    if (found->count < KNOWN_LIMIT)
        vec_push(found, t);
}

/* Appends the products with this factor, or the quotients by it, that the facts speak of. */
static void find_operations(const facts *f, term_op op, term factor, term_list *found)
{
    vec_each (r, &f->relations)
        for (uint32_t i = 0; i < r->sum.count; i++)
            note_operation(f->terms, atom_term(r->sum.atoms[i]), op, factor, found);
    vec_each (known, &f->ranges)
        note_operation(f->terms, atom_term(known->atom), op, factor, found);
}

/* After `a <= limit / b`, the product is at most that limit. */
static void apply_limits(facts **f, term a, term b)
{
    terms *table = (*f)->terms;
    term_list quotients = {0};
    find_operations(*f, TERM_UNSIGNED_DIVIDE, b, &quotients);
    vec_each (quotient, &quotients) {
        linear room;
        if (!is_at_most(*f, a, *quotient))
            continue;
        facts_assume_product_fits(f, a, b);
        if (difference(*f, term_at(table, *quotient)->args[0], 1,
                       term_binary(table, TERM_MULTIPLY, a, b), &room))
            facts_add(f, room, (range){0, WIDE_INFINITY});
    }
    vec_free(&quotients);
}

/* Multiplies the bounds of `scale * x - a` by b. */
static void compare_products(facts **f, term x, wide scale, term a, term b)
{
    terms *table = (*f)->terms;
    linear gap;
    if (!difference(*f, x, scale, a, &gap))
        return;
    range distance = facts_bounds(*f, &gap);
    for (int is_high = 0; is_high < 2 && distance.low <= distance.high; is_high++) {
        wide bound = is_high ? distance.high : distance.low;
        linear step = facts_value(*f, b, false);
        /* Only the bound that gives the order of the two is worth a relation. */
        if (wide_abs(bound) <= SMALL_DISTANCE && (is_high ? bound <= 0 : bound >= 0) &&
            difference(*f, term_binary(table, TERM_MULTIPLY, x, b), scale,
                       term_binary(table, TERM_MULTIPLY, a, b), &gap) &&
            linear_add(&gap, &step, -bound))
            facts_add(f, gap, is_high ? (range){-WIDE_INFINITY, 0} : (range){0, WIDE_INFINITY});
    }
}

/* A capacity is often a multiple of its symbol, and its relations show which. */
static wide usual_scale(const facts *f, term x)
{
    linear value = facts_value(f, x, false);
    wide scale = 1;
    vec_each (r, &f->relations)
        if (value.count == 1 && r->sum.count == 2 && linear_factor(&r->sum, value.atoms[0]) &&
            term_at(f->terms, atom_term(r->sum.atoms[0]))->op <= TERM_BYTE &&
            term_at(f->terms, atom_term(r->sum.atoms[1]))->op <= TERM_BYTE)
            scale = MAX(scale, abs(linear_factor(&r->sum, value.atoms[0])));
    return scale;
}

static void relate_to_known(facts **f, term a, term b, const term_list *held)
{
    terms *table = (*f)->terms;
    term_list known = {0};
    term_list others = {0};
    vec_each (t, held)
        note_operation(table, *t, TERM_MULTIPLY, b, &known);
    find_operations(*f, TERM_MULTIPLY, b, &known);
    vec_each (product, &known) {
        const term *args = term_at(table, *product)->args;
        term x = args[args[0] == b];
        if (x == a || !facts_product_fits(*f, x, b))
            continue;
        vec_push(&others, x);
        /* A product that is far below the limit leaves room to double its factor. */
        wide most = facts_term_bounds(*f, *product, false).high;
        wide room = bit_mask(term_width(table, b)) / MAX(most, 1);
        if (facts_term_bounds(*f, b, false).low > 0)
            bound_factor(f, x, MIN(room, LARGEST_SCALE), b);
    }
    if (facts_product_fits(*f, a, b)) {
        if (!term_is_constant(table, a))
            compare_products(f, term_constant(table, 0, term_width(table, a)), 1, a, b);
        vec_each (x, &others) {
            wide scale = usual_scale(*f, *x);
            compare_products(f, *x, 1, a, b);
            if (scale > 1)
                compare_products(f, *x, scale, a, b);
        }
    }
    vec_free(&known);
    vec_free(&others);
}

static void relate_factors(facts **f, term a, term b, const term_list *held)
{
    const term factors[] = {a, b};
    for (int i = 0; i < 2; i++) {
        if (term_is_constant((*f)->terms, factors[1 - i]))
            continue;
        apply_limits(f, factors[i], factors[1 - i]);
        relate_to_known(f, factors[i], factors[1 - i], held);
    }
}

void facts_relate_product(facts **f, term a, term b, const term_list *held)
{
    term product = term_binary((*f)->terms, TERM_MULTIPLY, a, b);
    /* A product of sums is read as a sum of products, which therefore come first. */
    linear parts = facts_residue(*f, product, false);
    for (uint32_t i = 0; i < parts.count; i++) {
        const term_node *part = term_at((*f)->terms, atom_term(parts.atoms[i]));
        if (part->op == TERM_MULTIPLY && atom_term(parts.atoms[i]) != product)
            relate_factors(f, part->args[0], part->args[1], held);
    }
    relate_factors(f, a, b, held);
}
