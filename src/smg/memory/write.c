/* Stores, fills and copies. Each cuts the target at both ends of its range and replaces the
 * spans between, so the cost depends on the number of spans and not on the number of bytes: a
 * memset of a gigabyte is one span. */
#include "smg/anchors.h"
#include "smg/guide.h"
#include "smg/memory/guarded.h"
#include "smg/memory/large_arrays.h"
#include "smg/memory/notes.h"
#include "smg/segment.h"

enum { WRITE_CASES = 64, ABSTRACT_WRITE_CASES = 4 };

/* A copy of at most this many foreign bytes instantiates them first, so both sides point alike. */
enum { INSTANTIATED_COPY = 256 };

/* Cuts at both ends of a range that is not empty, and gives the spans between. */
static void cut_range(state *s, place at, term size, uint32_t *first, uint32_t *end)
{
    *first = span_cut(s, at, 0);
    *end = span_cut(s, place_shifted(s, at, size), *first);
}

static void replace_spans(state *s, place at, uint32_t first, uint32_t end, const span_list *parts)
{
    if (state_is_over(s) || !parts->count)
        return;
    drop_spans(s, at.object, first, end);
    object *o = state_writable(s, at.object);
    /* The start that was there is kept, since the facts about its order are in its terms. */
    term start = first < o->spans.count && first != end ? o->spans.items[first].start : at.offset;
    spans_splice(&o->spans, first, end, parts->items, parts->count);
    if (!term_is_constant(s->terms, at.offset) || !first)
        o->spans.items[first].start = start;
    for (uint32_t i = 0; i < parts->count; i++)
        o->has_symbolic_start |= !term_is_constant(s->terms, o->spans.items[first + i].start);
}

/* The common store: over a value of the same place and size. */
static bool overwrite(state *s, place to, term value)
{
    const object *o = state_object(s, to.object);
    if (o->has_symbolic_start || !term_is_constant(s->terms, to.offset))
        return false;
    uint32_t index = object_span_at(s->terms, o, term_signed(s->terms, to.offset));
    span old = o->spans.items[index];
    if (old.start != to.offset || old.kind != SPAN_VALUE ||
        term_width(s->terms, old.value) != term_width(s->terms, value))
        return false;
    if (old.value != value) {
        memory_drop(s, old.value);
        state_writable(s, to.object)->spans.items[index].value = value;
    }
    return true;
}

/* An abstract state forgets the numbers that a write may hit, rather than fork on each. */
static void forget_cells(state *s, place to, unsigned size, const positions *p)
{
    const object *o = state_object(s, to.object);
    uint32_t first = object_span_at(s->terms, o, p->first);
    uint32_t last = object_span_at(s->terms, o, p->last + size - 1);
    if (last - first < ABSTRACT_WRITE_CASES)
        return;
    for (uint32_t i = first; i <= last; i++)
        if (o->spans.items[i].value && term_has(s->terms, o->spans.items[i].value, TERM_HAS_BASE))
            return;
    object *own = state_writable(s, to.object);
    for (uint32_t i = first; i <= last; i++) {
        span *part = &own->spans.items[i];
        if (part->kind == SPAN_VALUE && !term_is_zero(s->terms, part->value))
            *part = (span){.start = part->start,
                           .kind = SPAN_UNKNOWN,
                           .flags = term_at(s->terms, part->value)->flags & TERM_UNINITIALISED};
    }
    object_tidy(s->terms, own);
}

/* Gives each cell that the store may hit a guarded value. False if the store has yet to be made. */
static bool write_guarded(state *s, place to, term value)
{
    unsigned size = term_width(s->terms, value) / 8;
    positions p;
    if (!may_be_guarded(s, value) || !possible_positions(s, to, size, &p))
        return false;
    if (!s->is_exact) {
        forget_cells(s, to, size, &p);
        return false;
    }
    if (((wide)p.last - p.first) / p.step >= WRITE_CASES)
        return false;
    for (int64_t at = p.first; at <= p.last; at += p.step) {
        const object *o = state_object(s, to.object);
        if (!state_knows_at_most(s, state_number(s, at + size), o->size))
            return false;
        term old = memory_read(s, (place){to.object, state_number(s, at)}, size);
        if (!may_be_guarded(s, old))
            return false;
    }
    for (int64_t at = p.first; at <= p.last; at += p.step) {
        place cell = {to.object, state_number(s, at)};
        term is_hit = term_equal(s->terms, to.offset, cell.offset);
        memory_write(s, cell, term_ite(s->terms, is_hit, value, memory_read(s, cell, size)));
    }
    return true;
}

void memory_write(state *s, place to, term value)
{
    unsigned size = term_width(s->terms, value) / 8;
    to.offset = narrow_offset(s, to, size);
    if (write_to_large_array(s, to, value))
        return;
    if (!overwrite(s, to, value) &&
        (term_is_constant(s->terms, to.offset) || !write_guarded(s, to, value))) {
        uint32_t first = 0;
        uint32_t end = 0;
        span_cut_cell(s, to, size, &first, &end);
        span part = {.start = to.offset, .value = value};
        replace_spans(s, to, first, end, &(span_list){&part, 1, 1});
    }
    if (s->has_anchors)
        anchor_stored(s, to.object, term_at(s->terms, to.offset)->low, value);
    if (!s->is_exact &&
        (state_object(s, to.object)->array_count || !term_is_constant(s->terms, to.offset)))
        note_write(s, to, state_number(s, size));
}

static void finish_bulk_write(state *s, place to, term size)
{
    if (state_is_over(s))
        return;
    object *o = state_writable(s, to.object);
    s->world->work += o->spans.count / 8;
    /* Tidying drops an empty span, whose elements would then look lost. */
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (o->spans.items[i].kind == SPAN_ELEMENTS && o->spans.items[i].start == span_end(o, i))
            drop_spans(s, to.object, i, i + 1);
    object_tidy(s->terms, o);
    note_write(s, to, size);
}

void memory_fill(state *s, place to, term size, span filling)
{
    uint32_t first = 0;
    uint32_t end = 0;
    to.offset = state_pin_access(s, to.object, to.offset, size);
    size = state_pin(s, size);
    if (fill_large_array(s, to, size, filling))
        return;
    cut_range(s, to, size, &first, &end);
    filling.start = to.offset;
    replace_spans(s, to, first, end, &(span_list){&filling, 1, 1});
    finish_bulk_write(s, to, size);
}

static void instantiate_foreign(state *s, place from, term size)
{
    unsigned word = s->world->width / 8;
    const object *o = state_object(s, from.object);
    bool has_foreign = false;
    vec_each (part, &o->spans)
        has_foreign |= part->kind == SPAN_UNKNOWN && part->flags & TERM_FOREIGN;
    if (!has_foreign || !term_is_constant(s->terms, size) ||
        !term_is_constant(s->terms, from.offset) || term_signed(s->terms, from.offset) % word ||
        term_signed(s->terms, size) > INSTANTIATED_COPY || term_signed(s->terms, size) % word)
        return;
    for (int64_t done = 0; done < term_signed(s->terms, size) && !state_is_over(s); done += word)
        memory_read(s, place_shifted(s, from, state_number(s, done)), word);
}

/* The span as a copy of it should be. Blocks that elements own can have only one holder, so the
 * source forgets them, which is all that a move to a larger array needs. */
static span take_span(state *s, object_id id, uint32_t index)
{
    if (s->is_exact && state_object(s, id)->spans.items[index].kind == SPAN_UNKNOWN)
        span_name(s, id, index);
    span part = state_object(s, id)->spans.items[index];
    if (part.kind != SPAN_ELEMENTS)
        return part;
    object_id element = term_at(s->terms, part.value)->object;
    if (nest_owns_objects(s, element))
        state_writable(s, id)->spans.items[index] =
            (span){.start = part.start, .kind = SPAN_UNKNOWN};
    else
        part.value = state_base(s, nest_copy(s, element), TARGET_FIRST);
    return part;
}

void memory_copy(state *s, place to, place from, term size)
{
    to.offset = state_pin_access(s, to.object, to.offset, size);
    from.offset = state_pin_access(s, from.object, from.offset, size);
    size = state_pin(s, size);
    if (copy_to_large_array(s, to, from, size))
        return;
    instantiate_foreign(s, from, size);
    uint32_t first = 0;
    uint32_t end = 0;
    uint32_t to_first = 0;
    uint32_t to_end = 0;
    bool was_changed = !is_static(from.object) ||
                       state_object(s, from.object) != world_initial_object(s->world, from.object);
    cut_range(s, from, size, &first, &end);
    cut_range(s, to, size, &to_first, &to_end);
    if (to.object == from.object) {
        uint32_t count = state_object(s, to.object)->spans.count;
        cut_range(s, from, size, &first, &end);
        if (count != state_object(s, to.object)->spans.count && !state_is_over(s))
            s->abandoned = "the parts of an array could not be put in order";
    }
    if (state_is_over(s) || first == end)
        return;
    term shift = term_subtract(s->terms, to.offset, from.offset);
    span_list parts = {0};
    for (uint32_t i = first; i < end; i++) {
        span part = take_span(s, from.object, i);
        part.start = i == first ? to.offset : term_add(s->terms, part.start, shift);
        part.origin = part.origin ? term_add(s->terms, part.origin, shift) : 0;
        vec_push(&parts, part);
    }
    const object *source = state_object(s, from.object);
    if (source->array_count && !state_object(s, to.object)->array_count &&
        term_is_zero(s->terms, shift) && source->arrays[0].end == INT64_MAX &&
        !source->arrays[0].start) {
        /* An array that moves in each round is written as often as one that stays. */
        uint8_t heat = source->array_heat;
        memory_note_array(s, to, source->arrays[0].stride, 0);
        state_writable(s, to.object)->array_heat = heat;
    }
    replace_spans(s, to, to_first, to_end, &parts);
    vec_free(&parts);
    /* Cuts alone do not make a constant part of the state. */
    for (uint32_t i = 0; !was_changed && i < s->globals.count; i++) {
        changed_global global = s->globals.items[i];
        if (global.id == from.object && global.object->flags & OBJECT_CONSTANT &&
            s->world->program->globals.items[global.id - FIRST_GLOBAL]->is_defined) {
            object_release(global.object);
            vec_remove(&s->globals, i, 1);
        }
    }
    finish_bulk_write(s, to, size);
}
