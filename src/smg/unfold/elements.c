/* Takes single elements out of an array range whose elements share one summary. Before a[i] is
 * read, "each cell is NULL or owns a block" becomes three parts: the cells before i, the cell i
 * with contents of its own, and the cells after it. */
#include "smg/segment.h"

static object_id element_of(const state *s, const span *part)
{
    return term_at(s->terms, part->value)->object;
}

/* How far into an element the offset lies. Where that is not known, the summary is given up. */
static bool find_phase(state *s, place at, uint32_t index, uint64_t *phase)
{
    span part = state_object(s, at.object)->spans.items[index];
    object_id element = element_of(s, &part);
    uint64_t stride = term_at(s->terms, state_object(s, element)->size)->value;
    if (state_remainder(s, term_subtract(s->terms, at.offset, part.start), stride, phase))
        return true;
    memory_drop(s, part.value);
    state_writable(s, at.object)->spans.items[index] =
        (span){.start = part.start, .kind = SPAN_UNKNOWN, .flags = TERM_UNINITIALISED};
    return false;
}

/* Splits the span at the start of an element, and returns the index of the part from there on. */
static uint32_t split_between(state *s, place at, uint32_t index)
{
    const object *o = state_object(s, at.object);
    span part = o->spans.items[index];
    if (state_knows_at_most(s, at.offset, part.start))
        return index;
    if (state_knows_at_most(s, span_end(o, index), at.offset))
        return index + 1;
    part.start = at.offset;
    part.value = state_base(s, nest_copy(s, element_of(s, &part)), TARGET_FIRST);
    span_insert_after(s, at.object, index, part);
    return index + 1;
}

void elements_open(state *s, place at, uint32_t index)
{
    uint64_t phase = 0;
    if (!find_phase(s, at, index, &phase))
        return;
    const object *o = state_object(s, at.object);
    term stride = state_object(s, element_of(s, &o->spans.items[index]))->size;
    term start = term_add_constant(s->terms, at.offset, -(int64_t)phase);
    term end = term_add(s->terms, start, stride);
    /* The span holds whole elements, so it holds all of this one. */
    state_assume(s, term_less_equal(s->terms, o->spans.items[index].start, start, true));
    state_assume(s, term_less_equal(s->terms, end, span_end(o, index), true));
    if (s->is_impossible)
        return;
    index = split_between(s, (place){at.object, start}, index);
    if (index == state_object(s, at.object)->spans.count ||
        state_object(s, at.object)->spans.items[index].kind != SPAN_ELEMENTS) {
        s->abandoned = "the parts of an array could not be put in order";
        return;
    }
    split_between(s, (place){at.object, end}, index);
    object_id element = element_of(s, &state_object(s, at.object)->spans.items[index]);
    term self = term_add(s->terms, state_base(s, at.object, TARGET_FIRST), start);
    object_id node = nest_instantiate(s, element, 0, 0, self);
    nest_remove(s, element);
    object *own = state_writable(s, at.object);
    vec_remove(&own->spans, index, 1);
    vec_each (part, &state_object(s, node)->spans) {
        span moved = *part;
        moved.start = term_add(s->terms, start, part->start);
        own->has_symbolic_start |= !term_is_constant(s->terms, moved.start);
        vec_insert(&own->spans, index, moved);
        index++;
    }
    state_remove(s, node);
}

bool elements_cut(state *s, place at, uint32_t *index)
{
    uint64_t phase = 0;
    if (!find_phase(s, at, *index, &phase))
        return false;
    if (phase)
        elements_open(s, at, *index);
    else
        *index = split_between(s, at, *index);
    return !phase;
}
