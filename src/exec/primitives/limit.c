/* memprove_limit: unknown elements that all lie in one range, such as the letters that scanf stores
 * for %[a-z]. Their number is a term, so the range cannot be assumed of each. It is recorded for
 * the name of their span instead, which copies keep, and a witness must respect it at each element
 * that a condition reads. A join forgets it, and keeps only that the elements are not 0. */
#include "exec/machine.h"
#include "smg/access.h"

static bool read_constant(machine *m, uint32_t operand, uint32_t *value)
{
    term known = facts_simplify(m->state->facts, operand_value(m, operand));
    *value = (uint32_t)term_at(m->terms, known)->value;
    return term_is_constant(m->terms, known);
}

static void record_limit(state *s, place at, term size, unsigned unit, uint32_t low, uint32_t high)
{
    uint32_t index = span_locate(s, at);
    if (state_is_over(s))
        return;
    if (state_object(s, at.object)->spans.items[index].kind == SPAN_UNKNOWN)
        span_name(s, at.object, index);
    const object *o = state_object(s, at.object);
    const span *part = &o->spans.items[index];
    term end = term_add(s->terms, at.offset, size);
    if (part->kind != SPAN_UNKNOWN || !state_knows_equal(s, part->origin, at.offset) ||
        !state_knows_at_most(s, end, span_end(o, index))) {
        if (s->is_exact && !s->inexact)
            s->inexact = "it reads text whose range of characters was lost";
        return;
    }
    bool is_whole = state_knows_at_most(s, span_end(o, index), end);
    span *named = &state_writable(s, at.object)->spans.items[index];
    if (is_whole && low > 0 && low <= high)
        named->nonzero = (uint8_t)unit;
    term ends = term_constant(s->terms, (uint64_t)high << 32 | low, 64);
    history_add(&s->conditions, (event){.kind = EVENT_LIMITED,
                                        .number = (uint8_t)unit,
                                        .terms = {named->value, size, ends}});
}

void run_limit(machine *m)
{
    state *s = m->state;
    uint32_t unit = 0, low = 0, high = 0;
    if (!read_constant(m, 2, &unit) || !read_constant(m, 3, &low) || !read_constant(m, 4, &high) ||
        (unit != 1 && unit != 2 && unit != 4)) {
        s->abandoned = "memprove_limit needs a constant range, and elements of 1, 2 or 4 bytes";
        return;
    }
    term size = term_scale(m->terms, operand_word(m, 1), unit);
    place at;
    if (!state_choose(s, term_equals_constant(m->terms, size, 0)) &&
        resolve_range(m, operand_value(m, 0), size, ACCESS_WRITE, &at))
        record_limit(s, at, size, unit, low & bit_mask(8 * unit), high & bit_mask(8 * unit));
}
