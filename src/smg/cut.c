/* Finds the span at an offset, and cuts it there. */
#include "smg/access.h"
#include "smg/segment.h"

term span_bytes(terms *table, const span *part, uint64_t distance, unsigned size)
{
    unsigned unit = term_width(table, part->value) / 8;
    if (unit == 1 && term_is_zero(table, part->value))
        return term_constant(table, 0, 8 * size);
    term result = 0;
    for (unsigned done = 0; done < size;) {
        unsigned from = (unsigned)((distance + done) % unit);
        unsigned count = MIN(unit - from, size - done);
        term piece = term_slice(table, part->value, 8 * from, 8 * count);
        result = result ? term_concat(table, piece, result) : piece;
        done += count;
    }
    return result;
}

term object_peek(terms *table, const object *o, int64_t offset, unsigned size)
{
    if (!o->spans.count)
        return 0;
    uint32_t i = 0;
    if (!o->has_symbolic_start)
        i = object_span_at(table, o, offset);
    for (uint32_t j = 1; o->has_symbolic_start && j < o->spans.count; j++)
        if (term_is_constant(table, o->spans.items[j].start) &&
            term_signed(table, o->spans.items[j].start) <= offset)
            i = j;
    term result = 0;
    for (unsigned done = 0; done < size; i++) {
        if (i == o->spans.count)
            return 0;
        const span *part = &o->spans.items[i];
        if (part->kind > SPAN_FILL || !term_is_constant(table, part->start))
            return 0;
        int64_t distance = offset + done - term_signed(table, part->start);
        int64_t room = size - done;
        if (part->kind == SPAN_VALUE)
            room = term_width(table, part->value) / 8 - distance;
        else if (term_is_constant(table, span_end(o, i)))
            room = term_signed(table, span_end(o, i)) - offset - done;
        else if (i + 1 < o->spans.count)
            return 0;
        if (distance < 0 || room <= 0)
            return 0;
        unsigned count = (unsigned)MIN(room, size - done);
        term piece = span_bytes(table, part, (uint64_t)distance, count);
        result = result ? term_concat(table, piece, result) : piece;
        done += count;
    }
    return result;
}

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

static void blur(state *s, span *part)
{
    if (part->kind == SPAN_FILL)
        *part = (span){.start = part->start, .kind = SPAN_UNKNOWN};
    part->nonzero = 0;
    if (s->is_exact && !part->value)
        s->inexact = "it splits the elements of an array at an unknown place";
}

void span_split(state *s, span *before, span *after, term offset, int64_t distance)
{
    *after = *before;
    after->start = offset;
    unsigned unit =
        before->kind == SPAN_UNKNOWN ? before->nonzero : term_width(s->terms, before->value) / 8;
    if (before->kind == SPAN_VALUE) {
        after->value = span_bytes(s->terms, before, (uint64_t)distance, unit - (unsigned)distance);
        before->value = span_bytes(s->terms, before, 0, (unsigned)distance);
        return;
    }
    if (unit <= 1)
        return;
    uint64_t phase = (uint64_t)distance % unit;
    bool is_known =
        distance >= 0 ||
        state_remainder(s, term_subtract(s->terms, offset, before->start), unit, &phase);
    if (is_known && before->kind == SPAN_FILL) {
        after->value = span_bytes(s->terms, before, phase, unit);
    } else if (!is_known || phase) {
        blur(s, before);
        blur(s, after);
    }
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
    if (part.kind == SPAN_ELEMENTS)
        return elements_cut(s, at, index);
    if (part.kind == SPAN_VALUE) {
        distance = distance < 0 ? distance_into_value(s, part, at.offset) : distance;
        if (distance == 0 || distance >= term_width(s->terms, part.value) / 8)
            return index + (distance != 0);
        at.offset = term_add_constant(s->terms, part.start, distance);
    }
    span after;
    span_split(s, &part, &after, at.offset, distance);
    object *own = state_writable(s, at.object);
    own->spans.items[index] = part;
    vec_insert(&own->spans, index + 1, after);
    own->has_symbolic_start |= !term_is_constant(s->terms, at.offset);
    return index + 1;
}

void span_name(state *s, object_id id, uint32_t index)
{
    if (state_object(s, id)->spans.items[index].value)
        return;
    object *o = state_writable(s, id);
    span *part = &o->spans.items[index];
    part->value = state_symbol(s, s->world->width, part->flags);
    part->origin = o->storage == STORAGE_ON_DEMAND ? s->world->zero : part->start;
    if (s->is_exact && part->flags & TERM_FOREIGN) {
        term from = term_add(s->terms, state_base(s, id, TARGET_FIRST), part->origin);
        state_record(s, (event){.kind = EVENT_NAMED, .terms = {part->value, from}});
    }
    if (part->nonzero) {
        term from = term_subtract(s->terms, part->start, part->origin);
        term to = term_subtract(s->terms, span_end(o, index), part->origin);
        history_add(&s->conditions, (event){.kind = EVENT_NONZERO,
                                            .number = part->nonzero,
                                            .terms = {part->value, from, to}});
    }
}

term span_named_bytes(terms *table, const span *part, term offset, unsigned size)
{
    term first = term_subtract(table, offset, part->origin);
    term result = term_byte(table, part->value, first);
    for (unsigned i = 1; i < size; i++)
        result = term_concat(
            table, term_byte(table, part->value, term_add_constant(table, first, i)), result);
    return result;
}
