/* The spans at the two ends of the range are cut on the side, and go into the splice with the new
 * ones. Neighbours that say the same are not merged. */
#include "smg/memory/large_arrays.h"

#include "smg/anchors.h"
#include "smg/memory/notes.h"

#include <assert.h>

/* Whether the span goes on past this offset. */
static bool is_cut_at(const state *s, const object *o, uint32_t index, int64_t offset)
{
    const span *part = &o->spans.items[index];
    if (part->kind != SPAN_VALUE)
        return span_end(o, index) != state_number(s, offset);
    return offset - term_signed(s->terms, part->start) < term_width(s->terms, part->value) / 8;
}

/* What lies on one side of the offset. */
static span side_of(state *s, span part, int64_t offset, bool is_after)
{
    span after;
    span_split(s, &part, &after, state_number(s, offset),
               offset - term_signed(s->terms, part.start));
    return is_after ? after : part;
}

void memory_replace(state *s, object_id id, int64_t end, span_list *parts)
{
    assert(parts->count && parts->items);
    const object *o = state_object(s, id);
    int64_t from = term_signed(s->terms, parts->items->start);
    uint32_t first = object_span_at(s->terms, o, from), last = object_span_at(s->terms, o, end - 1);
    if (is_cut_at(s, o, last, end))
        vec_push(parts, side_of(s, o->spans.items[last], end, true));
    if (o->spans.items[first].start != parts->items->start)
        vec_insert(parts, 0, side_of(s, o->spans.items[first], from, false));
    state_splice(s, id, first, last + 1, parts->items, parts->count);
    for (uint32_t i = 0; s->has_anchors && i < parts->count; i++)
        anchor_stored(s, id, term_signed(s->terms, parts->items[i].start), parts->items[i].value);
}

static bool is_constant_place(const state *s, place at)
{
    return !state_object(s, at.object)->has_symbolic_start && term_is_constant(s->terms, at.offset);
}

static bool is_in_large_array(const state *s, place at)
{
    return s->is_read_alone && state_object(s, at.object)->spans.count >= VERSIONED_SPANS &&
           is_constant_place(s, at);
}

/* Frees the list. */
static void overwrite(state *s, place to, int64_t size, span_list *parts)
{
    const object *o = state_object(s, to.object);
    int64_t from = term_signed(s->terms, to.offset);
    drop_spans(s, to.object, object_span_at(s->terms, o, from),
               object_span_at(s->terms, o, from + size - 1) + 1);
    memory_replace(s, to.object, from + size, parts);
    vec_free(parts);
}

bool write_to_large_array(state *s, place to, term value)
{
    if (!is_in_large_array(s, to))
        return false;
    const object *o = state_object(s, to.object);
    span old = o->spans.items[object_span_at(s->terms, o, term_signed(s->terms, to.offset))];
    if (old.kind == SPAN_VALUE && old.start == to.offset && old.value == value)
        return true;
    span_list parts = {0};
    vec_push(&parts, (span){.start = to.offset, .value = value});
    overwrite(s, to, term_width(s->terms, value) / 8, &parts);
    return true;
}

static bool is_known_size(const state *s, term size)
{
    return term_is_constant(s->terms, size) && term_signed(s->terms, size) > 0;
}

bool fill_large_array(state *s, place to, term size, span filling)
{
    if (!is_in_large_array(s, to) || !is_known_size(s, size))
        return false;
    span_list parts = {0};
    filling.start = to.offset;
    vec_push(&parts, filling);
    overwrite(s, to, term_signed(s->terms, size), &parts);
    return true;
}

/* Foreign bytes may have to become pointers first, and wide elements may not survive a cut. */
static bool are_plain(const object *o, uint32_t first, uint32_t last)
{
    for (uint32_t i = first; i <= last; i++)
        if (o->spans.items[i].flags & TERM_FOREIGN || o->spans.items[i].nonzero > 1)
            return false;
    return true;
}

bool copy_to_large_array(state *s, place to, place from, term size)
{
    if (!is_in_large_array(s, to) || !is_known_size(s, size) || !is_constant_place(s, from))
        return false;
    int64_t start = term_signed(s->terms, from.offset), end = start + term_signed(s->terms, size);
    const object *o = state_object(s, from.object);
    uint32_t first = object_span_at(s->terms, o, start),
             last = object_span_at(s->terms, o, end - 1);
    if (!are_plain(o, first, last))
        return false;
    term shift = term_subtract(s->terms, to.offset, from.offset);
    span_list parts = {0};
    for (uint32_t i = first; i <= last; i++) {
        if (o->spans.items[i].kind == SPAN_UNKNOWN)
            span_name(s, from.object, i);
        o = state_object(s, from.object);
        span part = o->spans.items[i];
        if (i == last && is_cut_at(s, o, i, end))
            part = side_of(s, part, end, false);
        if (i == first && part.start != from.offset)
            part = side_of(s, part, start, true);
        part.start = term_add(s->terms, part.start, shift);
        part.origin = part.origin ? term_add(s->terms, part.origin, shift) : 0;
        vec_push(&parts, part);
    }
    overwrite(s, to, end - start, &parts);
    return true;
}
