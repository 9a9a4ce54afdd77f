/* As circuits of 64 bits, products such as `index * size` are too much for Z3. But what programs
 * need of them is simple: `i < n` gives `i * s + s <= n * s`. So each term becomes its unsigned
 * value, each product becomes an unknown integer, and lemmas of that kind tie the products
 * together. What has no linear meaning, such as `a ^ b`, is any value of its width. The script thus
 * allows more than the terms do, and only "no solution" is an answer. */
#include "logic/solver/integers.h"

#include <inttypes.h>

enum { MOST_PRODUCTS = 8, MOST_TERMS = 2000 };

/* The integer p<whole> is the product of the factors' values, without wrapping. */
typedef struct product {
    term whole, factors[2];
} product;

typedef struct restater {
    const terms *table;
    map seen;
    term_list order; /* arguments come before their users */
    VEC(product) products;
    text *out;
} restater;

static bool is_quotient_or_remainder(const term_node *node)
{
    return node->op == TERM_UNSIGNED_DIVIDE || node->op == TERM_UNSIGNED_REMAINDER;
}

static void visit(restater *r, term t)
{
    const term_node *node = term_at(r->table, t);
    if ((*map_slot(&r->seen, t))++)
        return;
    for (uint32_t i = 0; i < node->count; i++)
        visit(r, node->args[i]);
    vec_push(&r->order, t);
    if (node->op == TERM_MULTIPLY)
        vec_push(&r->products, (product){t, {node->args[0], node->args[1]}});
    else if (node->op == TERM_UNSIGNED_DIVIDE && !term_is_constant(r->table, node->args[1]))
        vec_push(&r->products, (product){t, {t, node->args[1]}});
}

static void add_number(text *out, wide value)
{
    const uint64_t chunk = 1000000000000000000U;
    wide size = wide_abs(value);
    text_add(out, value < 0 ? " (- " : " ");
    if (size >= chunk)
        text_format(out, "%" PRIu64 "%018" PRIu64, (uint64_t)(size / chunk),
                    (uint64_t)(size % chunk));
    else
        text_format(out, "%" PRIu64, (uint64_t)size);
    text_add(out, value < 0 ? ")" : "");
}

static void add_power(text *out, unsigned bits)
{
    add_number(out, (wide)1 << bits);
}

static void add_signed(restater *r, term t)
{
    unsigned width = term_width(r->table, t);
    text_format(r->out, " (ite (< t%u", t);
    add_power(r->out, width - 1);
    text_format(r->out, ") t%u (- t%u", t, t);
    add_power(r->out, width);
    text_add(r->out, "))");
}

/* Ends a sum `(let ((x (+ ...`, and brings it into the term's range. A sum that wraps more than
 * once is any value, since exact remainders cost Z3 much and seldom matter. */
static void add_wrap(restater *r, term t)
{
    text_add(r->out, ")) (m");
    add_power(r->out, term_width(r->table, t));
    text_format(r->out,
                ")) (ite (< x 0) (ite (>= (+ x m) 0) (+ x m) t%u)"
                " (ite (< x m) x (ite (< (- x m) m) (- x m) t%u))))",
                t, t);
}

static void add_sum(restater *r, term t, const term_node *node)
{
    text_add(r->out, " (let ((x (+");
    add_number(r->out, signed_value(node->value, node->width));
    for (uint32_t i = 0; i < node->count; i++) {
        text_format(r->out, " (* t%u", node->args[i]);
        add_number(r->out, signed_value(node->factors[i], node->width));
        text_add(r->out, ")");
    }
    add_wrap(r, t);
}

/* Of most operations, only that they are functions is kept. */
static void add_other_operation(restater *r, const term_node *node)
{
    term a = node->args[0], b = node->args[1];
    if (node->width > 1 || node->op < TERM_AND || node->op > TERM_XOR)
        text_format(r->out, " (operation %u t%u t%u)", 100U * node->op + node->width, a, b);
    else if (node->op == TERM_XOR)
        text_format(r->out, " (ite (= t%u t%u) 0 1)", a, b);
    else
        text_format(r->out, " (ite (%s (= t%u 1) (= t%u 1)) 1 0)",
                    node->op == TERM_AND ? "and" : "or", a, b);
}

static void add_value(restater *r, term t, const term_node *node)
{
    text *out = r->out;
    term a = node->count ? node->args[0] : 0, b = node->count > 1 ? node->args[1] : 0;
    if (is_quotient_or_remainder(node) && term_is_constant(r->table, b) &&
        !term_is_zero(r->table, b)) {
        text_format(out, " (%s t%u %" PRIu64 ")", node->op == TERM_UNSIGNED_DIVIDE ? "div" : "mod",
                    a, term_at(r->table, b)->value);
        return;
    }
    switch (node->op) {
    case TERM_CONSTANT:
        add_number(out, node->value);
        break;
    case TERM_BYTE:
        text_format(out, " (byte %u t%u)", a, b);
        break;
    case TERM_SUM:
        add_sum(r, t, node);
        break;
    case TERM_MULTIPLY:
        text_format(out, " (let ((x (+ p%u", t);
        add_wrap(r, t);
        break;
    case TERM_SLICE:
        text_format(out, " (let ((x (+ (div t%u", a);
        add_power(out, (unsigned)node->value);
        text_add(out, ")");
        add_wrap(r, t);
        break;
    case TERM_CONCAT:
        text_format(out, " (+ t%u (* t%u", b, a);
        add_power(out, term_width(r->table, b));
        text_add(out, "))");
        break;
    case TERM_ZERO_EXTEND:
        text_format(out, " t%u", a);
        break;
    case TERM_SIGN_EXTEND:
        text_add(out, " (let ((x (+");
        add_signed(r, a);
        add_wrap(r, t);
        break;
    case TERM_ITE:
        text_format(out, " (ite (= t%u 1) t%u t%u)", a, b, node->args[2]);
        break;
    case TERM_EQUAL:
    case TERM_UNSIGNED_LESS:
        text_format(out, " (ite (%s t%u t%u) 1 0)", node->op == TERM_EQUAL ? "=" : "<", a, b);
        break;
    case TERM_SIGNED_LESS:
        text_add(out, " (ite (<");
        add_signed(r, a);
        add_signed(r, b);
        text_add(out, ") 1 0)");
        break;
    case TERM_NOT:
        text_format(out, " (- %" PRIu64 " t%u)", bit_mask(node->width), a);
        break;
    case TERM_SYMBOL:
    case TERM_BASE:
        text_format(out, " t%u", t);
        break;
    default:
        add_other_operation(r, node);
    }
}

static void define(restater *r, term t)
{
    const term_node *node = term_at(r->table, t);
    text_format(r->out, "(declare-const t%u Int)", t);
    text_format(r->out, "(assert (<= 0 t%u %" PRIu64 "))(assert (= t%u", t, bit_mask(node->width),
                t);
    add_value(r, t, node);
    text_add(r->out, "))\n");
    term a = node->count ? node->args[0] : 0, b = node->count > 1 ? node->args[1] : 0;
    if (node->op == TERM_UNSIGNED_DIVIDE && !term_is_constant(r->table, b))
        text_format(r->out, "(assert (=> (> t%u 0) (<= p%u t%u (+ p%u t%u (- 1)))))\n", b, t, a, t,
                    b);
    else if (node->op == TERM_UNSIGNED_REMAINDER)
        text_format(r->out, "(assert (or (= t%u 0) (< t%u t%u)))\n", b, t, b);
    else if (node->op == TERM_AND && node->width > 1)
        text_format(r->out, "(assert (and (<= t%u t%u) (<= t%u t%u)))\n", t, a, t, b);
    else if (node->op == TERM_OR && node->width > 1)
        text_format(r->out, "(assert (and (<= t%u t%u) (<= t%u t%u (+ t%u t%u))))\n", a, t, b, t, a,
                    b);
}

/* A product, seen as `count` times `size`. */
typedef struct multiple {
    term whole, count, size;
} multiple;

static multiple multiple_at(const restater *r, uint32_t index)
{
    product p = r->products.items[index / 2];
    return (multiple){p.whole, p.factors[index % 2], p.factors[1 - index % 2]};
}

static void add_lemmas_of_one(text *out, multiple a)
{
    text_format(out, "(assert (ite (= t%u 0) (= p%u 0) (>= p%u t%u)))", a.count, a.whole, a.whole,
                a.size);
    text_format(out, "(assert (=> (= t%u 1) (= p%u t%u)))\n", a.count, a.whole, a.size);
}

static void add_lemmas_of_two(text *out, multiple a, multiple b)
{
    text_format(out, "(assert (=> (= t%u t%u) (and", a.size, b.size);
    text_format(out, " (=> (<= t%u t%u) (<= p%u p%u))", a.count, b.count, a.whole, b.whole);
    text_format(out, " (=> (< t%u t%u) (<= (+ p%u t%u) p%u))", a.count, b.count, a.whole, a.size,
                b.whole);
    text_format(out, " (=> (= (+ t%u 1) t%u) (= (+ p%u t%u) p%u)))))\n", a.count, b.count, a.whole,
                a.size, b.whole);
}

/* Two runs of items, and perhaps one item between them, make up a third. */
static void add_lemmas_of_three(text *out, multiple a, multiple b, multiple c)
{
    for (int gap = 0; gap < 2; gap++)
        text_format(out, "(assert (=> (= (+ t%u t%u %d) t%u) (= (+ p%u p%u (* %d t%u)) p%u)))\n",
                    a.count, b.count, gap, c.count, a.whole, b.whole, gap, a.size, c.whole);
}

static bool is_computed(const restater *r, multiple a)
{
    return term_at(r->table, a.whole)->op == TERM_MULTIPLY;
}

static void add_lemmas(restater *r)
{
    uint32_t count = 2 * r->products.count;
    for (uint32_t i = 0; i < count; i++) {
        multiple a = multiple_at(r, i);
        add_lemmas_of_one(r->out, a);
        for (uint32_t j = 0; j < count; j++) {
            multiple b = multiple_at(r, j);
            /* A quotient is a count, and says nothing of another quotient. */
            if (i / 2 != j / 2 && a.size != a.whole && b.size != b.whole &&
                (is_computed(r, a) || is_computed(r, b)))
                add_lemmas_of_two(r->out, a, b);
            for (uint32_t k = 0; i <= j && a.size == b.size && k < count; k++) {
                multiple c = multiple_at(r, k);
                if (k != i && k != j && c.size == a.size && is_computed(r, a) &&
                    is_computed(r, b) && is_computed(r, c))
                    add_lemmas_of_three(r->out, a, b, c);
            }
        }
    }
}

static void add_relation(restater *r, const relation *known)
{
    for (uint32_t i = 0; i < known->sum.count; i++)
        if (!map_get(&r->seen, atom_term(known->sum.atoms[i])))
            return;
    text_add(r->out, known->is_exclusion ? "(assert (distinct" : "(assert (<=");
    add_number(r->out, known->bounds.low);
    text_add(r->out, " (+ 0");
    for (uint32_t i = 0; i < known->sum.count; i++) {
        atom a = known->sum.atoms[i];
        text_add(r->out, " (*");
        add_number(r->out, known->sum.factors[i]);
        if (atom_is_signed(a))
            add_signed(r, atom_term(a));
        else
            text_format(r->out, " t%u", atom_term(a));
        text_add(r->out, ")");
    }
    text_add(r->out, ")");
    if (!known->is_exclusion)
        add_number(r->out, known->bounds.high);
    text_add(r->out, "))\n");
}

static void write_script(restater *r, const term_list *conditions, const facts *f)
{
    text_add(r->out, "(declare-fun byte (Int Int) Int)(declare-fun operation (Int Int Int) Int)");
    vec_each (p, &r->products)
        text_format(r->out, "(declare-const p%u Int)", p->whole);
    vec_each (t, &r->order)
        define(r, *t);
    add_lemmas(r);
    vec_each (condition, conditions)
        text_format(r->out, "(assert (= t%u 1))\n", *condition);
    if (!f)
        return;
    vec_each (known, &f->relations)
        add_relation(r, known);
    vec_each (known, &f->ranges)
        add_relation(r, &(relation){.sum = linear_atom(known->atom), .bounds = known->range});
}

static bool is_opaque(const term_node *node)
{
    return node->op >= TERM_SIGNED_DIVIDE && node->op <= TERM_ARITHMETIC_SHIFT && node->width > 1;
}

restatement restate_over_integers(const terms *table, const term_list *conditions, const facts *f,
                                  bool also_without_products, text *script)
{
    restater r = {.table = table, .out = script};
    vec_each (condition, conditions)
        visit(&r, *condition);
    restatement result = RESTATED_CLOSELY;
    vec_each (t, &r.order)
        if (is_opaque(term_at(table, *t)))
            result = RESTATED_LOOSELY;
    if ((!r.products.count && !also_without_products) || r.products.count > MOST_PRODUCTS ||
        r.order.count > MOST_TERMS)
        result = NOT_RESTATED;
    else
        write_script(&r, conditions, f);
    map_free(&r.seen);
    vec_free(&r.order);
    vec_free(&r.products);
    return result;
}
