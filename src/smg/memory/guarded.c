/* Neighbouring offsets with one value share a case, and the cases form a balanced tree of
 * guards. */
#include "smg/memory/guarded.h"

enum { READ_CASES = 1024, TELLING_CASES = 128 };

typedef struct alternative {
    int64_t first; /* it holds from this offset to that of the next one */
    term value;
} alternative;

bool possible_positions(state *s, place at, unsigned size, positions *p)
{
    const object *o = state_object(s, at.object);
    if (o->has_symbolic_start || !o->spans.count)
        return false;
    linear sum = facts_value(s->facts, at.offset, true);
    range r = facts_bounds(s->facts, &sum);
    wide step = 0;
    for (uint32_t i = 0; i < sum.count; i++)
        step = wide_gcd(step, sum.factors[i]);
    if (step <= 1) {
        const term_node *node = term_at(s->terms, at.offset);
        step = (wide)1 << MIN(__builtin_ctzll(~(node->zeros | node->ones) | 1ULL << 63), 12);
        sum.constant = (wide)(node->ones & (uint64_t)(step - 1));
    }
    r.low = MAX(r.low, term_signed(s->terms, o->spans.items[0].start));
    r.high = MIN(r.high, (wide)term_at(s->terms, o->size)->high - size);
    *p = (positions){(int64_t)(sum.constant + step * wide_ceiling(r.low - sum.constant, step)),
                     (int64_t)(sum.constant + step * wide_floor(r.high - sum.constant, step)),
                     (int64_t)step};
    return p->first <= p->last;
}

bool may_be_guarded(const state *s, term value)
{
    if (!term_has(s->terms, value, TERM_HAS_BASE | TERM_FOREIGN))
        return true;
    if (!term_has(s->terms, value, TERM_HAS_BASE))
        return term_width(s->terms, value) < s->world->width;
    address a;
    return s->is_exact && term_address(s->terms, value, &a) && is_static(a.object) &&
           term_is_constant(s->terms, a.offset);
}

static term select_among(state *s, term offset, const alternative *cases, uint32_t count)
{
    if (count == 1)
        return cases->value;
    uint32_t half = count / 2;
    return term_ite(s->terms, term_less(s->terms, offset, state_number(s, cases[half].first), true),
                    select_among(s, offset, cases, half),
                    select_among(s, offset, cases + half, count - half));
}

/* The value from position *at on. Moves *at to the last position for which it holds. */
static term case_at(state *s, place from, unsigned size, const positions *p, int64_t *at)
{
    const object *o = state_object(s, from.object);
    uint32_t index = object_span_at(s->terms, o, *at);
    span part = o->spans.items[index];
    int64_t last = index + 1 == o->spans.count
                       ? p->last
                       : MIN(p->last, term_signed(s->terms, span_end(o, index)) - size);
    term value = object_peek(s->terms, o, *at, size);
    if (part.kind == SPAN_UNKNOWN && s->is_exact && last >= *at && !part.nonzero) {
        span_name(s, from.object, index);
        part = state_object(s, from.object)->spans.items[index];
        value = span_named_bytes(s->terms, &part, from.offset, size);
    } else if (part.kind != SPAN_FILL || p->step % (term_width(s->terms, part.value) / 8)) {
        return value;
    }
    if (last > *at)
        *at += (last - *at) / p->step * p->step;
    return value;
}

/* A table of constants that mixes several inputs, as a checksum's does, is worth only its range to
 * a proof. As guarded values, its results would nest and grow with each lookup. Else returns 0. */
static term any_among(state *s, term offset, const alternative *cases, uint32_t count)
{
    if (s->is_exact || count <= TELLING_CASES || term_only_byte(s->terms, offset))
        return 0;
    range values = {WIDE_INFINITY, 0};
    for (const alternative *c = cases; c < cases + count; c++) {
        if (!term_is_constant(s->terms, c->value))
            return 0;
        wide value = term_at(s->terms, c->value)->value;
        values = range_hull(values, (range){value, value});
    }
    term symbol = state_symbol(s, term_width(s->terms, cases->value), 0);
    facts_add(&s->facts, linear_atom(atom_of(symbol, false)), values);
    return symbol;
}

/* Where a table of numbers has too many cases, a proof takes any number, and not a path for each.
 */
static bool is_vast_table(const state *s, const object *o, const positions *p)
{
    if (s->is_exact || !(o->flags & OBJECT_CONSTANT) || o->spans.count <= READ_CASES ||
        (p->last - p->first) / p->step < READ_CASES)
        return false;
    vec_each (part, &o->spans)
        if (part->kind > SPAN_FILL || !term_is_constant(s->terms, part->value))
            return false;
    return true;
}

term read_guarded(state *s, place from, unsigned size)
{
    positions p;
    if (state_object(s, from.object)->spans.count < 2 &&
        state_object(s, from.object)->spans.items[0].kind != SPAN_VALUE)
        return 0;
    if (!possible_positions(s, from, size, &p))
        return 0;
    if (is_vast_table(s, state_object(s, from.object), &p))
        return state_symbol(s, 8 * size, 0);
    VEC(alternative) cases = {0};
    bool is_possible = true;
    for (int64_t at = p.first, tried = 0; is_possible; at += p.step) {
        alternative next = {.first = at};
        next.value = case_at(s, from, size, &p, &at);
        is_possible = next.value && may_be_guarded(s, next.value) && ++tried <= READ_CASES;
        if (is_possible && (!cases.count || vec_last(&cases).value != next.value))
            vec_push(&cases, next);
        if (at >= p.last)
            break;
    }
    s->world->work += 4 * (uint64_t)cases.count;
    term value = is_possible ? any_among(s, from.offset, cases.items, cases.count) : 0;
    if (is_possible && !value)
        value = select_among(s, from.offset, cases.items, cases.count);
    vec_free(&cases);
    return value;
}
