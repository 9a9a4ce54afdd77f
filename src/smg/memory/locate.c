/* Finds the span at an offset, and cuts it there. If the facts do not order the offset among the
 * spans' starts, the state forks: reading a[j] after a store to a[i] has the cases j < i, j == i
 * and j > i. */
#include "smg/memory/spans.h"

#include "smg/guide.h"
#include "smg/segment.h"

enum { SHORT_TABLE = 8 };

static uint32_t locate_from(state *s, place at, uint32_t first, bool includes_end)
{
    const object *o = state_object(s, at.object);
    uint32_t last = o->spans.count - 1;
    if (!o->has_symbolic_start) {
        const term_node *node = term_at(s->terms, at.offset);
        range r = node->op == TERM_CONSTANT ? (range){node->low, node->low}
                                            : facts_term_bounds(s->facts, at.offset, true);
        first = MAX(first, object_span_at(s->terms, o, (int64_t)r.low));
        last = object_span_at(s->terms, o, (int64_t)r.high);
    }
    /* A known upper end saves the forks on the spans before it that may be empty. */
    for (uint32_t i = last; o->has_symbolic_start && i > first; i--) {
        if (state_knows_at_most(s, o->spans.items[i].start, at.offset)) {
            first = i;
            break;
        }
    }
    for (; first < last; first++) {
        term end = span_end(state_object(s, at.object), first);
        if (state_choose(s, includes_end ? term_less_equal(s->terms, at.offset, end, true)
                                         : term_less(s->terms, at.offset, end, true)))
            break;
    }
    return first;
}

uint32_t span_locate(state *s, place at)
{
    uint32_t index = locate_from(s, at, 0, false);
    while (!state_is_over(s) &&
           state_object(s, at.object)->spans.items[index].kind == SPAN_ELEMENTS) {
        elements_open(s, at, index);
        index = locate_from(s, at, index, false);
    }
    return index;
}

/* How far into a value the offset lies, by a fork on each distance that is possible. */
static int64_t distance_into_value(state *s, span part, term offset)
{
    int64_t size = term_width(s->terms, part.value) / 8;
    term distance = term_subtract(s->terms, offset, part.start);
    for (int64_t i = 0; i < size; i++)
        if (state_choose(s, term_equals_constant(s->terms, distance, (uint64_t)i)))
            return i;
    return size;
}

uint32_t span_cut(state *s, place at, uint32_t first)
{
    const object *o = state_object(s, at.object);
    if (first >= o->spans.count || at.offset == o->size)
        return o->spans.count;
    uint32_t index = locate_from(s, at, first, true);
    o = state_object(s, at.object);
    span part = o->spans.items[index];
    term end = span_end(o, index);
    int64_t distance = -1;
    if (!state_distance(s, at.offset, part.start, &distance))
        distance = -1;
    if (distance == 0 || state_is_over(s))
        return index;
    if (state_knows_equal(s, at.offset, end))
        return index + 1;
    if (part.kind == SPAN_ELEMENTS) {
        bool is_cut = elements_cut(s, at, &index);
        return is_cut || state_is_over(s) ? index : span_cut(s, at, index);
    }
    if (part.kind == SPAN_VALUE) {
        distance = distance < 0 ? distance_into_value(s, part, at.offset) : distance;
        if (distance == 0 || distance >= term_width(s->terms, part.value) / 8)
            return index + (distance != 0);
        at.offset = term_add_constant(s->terms, part.start, distance);
    }
    span after;
    span_split(s, &part, &after, at.offset, distance);
    state_writable(s, at.object)->spans.items[index] = part;
    span_insert_after(s, at.object, index, after);
    return index + 1;
}

/* A cell lies within one span nearly always, so that is found first. */
void span_cut_cell(state *s, place at, unsigned size, uint32_t *first, uint32_t *end)
{
    *first = span_cut(s, at, span_locate(s, at));
    *end = span_cut(s, place_shifted(s, at, state_number(s, size)), *first);
}

/* A proof that relates numbers takes each entry of a short table of steps or lengths in turn. As a
 * guarded value, the entry would be in no relation with its index. */
static bool is_table_of_steps(const state *s, place at, unsigned size)
{
    const object *o = state_object(s, at.object);
    return s->world->relates_numbers && o->flags & OBJECT_CONSTANT && size >= sizeof(int32_t) &&
           term_at(s->terms, o->size)->high <= (int64_t)SHORT_TABLE * size;
}

term narrow_offset(state *s, place at, unsigned size)
{
    if (s->guide)
        return state_pin_access(s, at.object, at.offset, state_number(s, size));
    term offset = facts_simplify(s->facts, at.offset);
    if (s->is_exact || term_is_constant(s->terms, offset))
        return offset;
    bool is_table = is_table_of_steps(s, at, size);
    if (!is_table && size != s->world->width / 8)
        return offset;
    range r = facts_term_bounds(s->facts, offset, true);
    if (r.high - r.low >= (wide)(is_table ? SHORT_TABLE : s->world->few_cells) * size ||
        object_zone_at(state_object(s, at.object), (int64_t)r.low))
        return offset;
    for (wide value = r.low; value <= r.high; value += size)
        if (state_choose(s, term_equals_constant(s->terms, offset, (uint64_t)value)))
            return state_number(s, (int64_t)value);
    return offset;
}
