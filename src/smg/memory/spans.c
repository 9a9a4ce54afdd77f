/* The bytes of one span. On a little-endian target, the value 0x0102 of two bytes splits into
 * 0x02 and then 0x01. Unknown bytes stay nameless until something has to read them twice alike. */
#include "smg/memory/spans.h"

term span_bytes(terms *table, const span *part, uint64_t distance, unsigned size)
{
    unsigned unit = term_width(table, part->value) / 8;
    if (unit == 1 && term_is_zero(table, part->value))
        return term_constant(table, 0, 8 * size);
    term result = 0;
    for (unsigned done = 0; done < size;) {
        unsigned from = (unsigned)((distance + done) % unit);
        unsigned count = MIN(unit - from, size - done);
        term piece = term_bytes_at(table, part->value, from, count);
        result = term_append_bytes(table, result, piece);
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
        result = term_append_bytes(table, result, piece);
        done += count;
    }
    return result;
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

void span_insert_after(state *s, object_id id, uint32_t index, span part)
{
    object *o = state_writable(s, id);
    vec_insert(&o->spans, index + 1, part);
    o->has_symbolic_start |= !term_is_constant(s->terms, part.start);
}

void span_record_nonzero(state *s, const object *o, uint32_t index)
{
    const span *part = &o->spans.items[index];
    term from = term_subtract(s->terms, part->start, part->origin);
    term to = term_subtract(s->terms, span_end(o, index), part->origin);
    history_add(
        &s->conditions,
        (event){.kind = EVENT_NONZERO, .number = part->nonzero, .terms = {part->value, from, to}});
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
    if (part->nonzero)
        span_record_nonzero(s, o, index);
}

term span_named_bytes(terms *table, const span *part, term offset, unsigned size)
{
    term first = term_subtract(table, offset, part->origin);
    term result = term_byte(table, part->value, first);
    for (unsigned i = 1; i < size; i++)
        result = term_append_bytes(
            table, result, term_byte(table, part->value, term_add_constant(table, first, i)));
    return result;
}
