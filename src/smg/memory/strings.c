/* Looks for the first 0 of a string, span by span, so that strlen needs no loop over bytes.
 * Unknown bytes fork in two: they hold no 0, or they hold a first one at a symbolic place n, and
 * become
 *
 *     [unknown bytes, none 0] [n: value 0] [n + 1: unknown bytes]
 */
#include "smg/access.h"
#include "smg/guide.h"

static bool is_whole(const state *s, term from, term to, unsigned unit)
{
    uint64_t phase = 0;
    return state_remainder(s, term_subtract(s->terms, to, from), unit, &phase) && !phase;
}

static void mark_nonzero(state *s, object_id id, uint32_t index, unsigned unit)
{
    object *o = state_writable(s, id);
    span *part = &o->spans.items[index];
    part->nonzero = (uint8_t)unit;
    if (part->value)
        span_record_nonzero(s, o, index);
}

static void place_terminator(state *s, object_id id, uint32_t index, unsigned unit)
{
    const object *o = state_object(s, id);
    span part = o->spans.items[index];
    term room = term_subtract(s->terms, span_end(o, index), part.start);
    term count = state_symbol(s, s->world->width, part.flags & (TERM_GUESS | TERM_APPROXIMATE));
    term most = state_number(s, (int64_t)(bit_mask(s->world->width - 1) / unit) - 1);
    state_assume(s, term_less_equal(s->terms, count, most, false));
    term length = term_scale(s->terms, count, unit);
    state_assume(s,
                 term_less_equal(s->terms, term_add_constant(s->terms, length, unit), room, true));
    span zero = {.start = term_add(s->terms, part.start, length),
                 .value = term_constant(s->terms, 0, 8 * unit)};
    if (part.value)
        state_assume(s, term_equal(s->terms, span_named_bytes(s->terms, &part, zero.start, unit),
                                   zero.value));
    part.start = term_add_constant(s->terms, zero.start, unit);
    part.nonzero = 0;
    object *own = state_writable(s, id);
    vec_insert(&own->spans, index + 1, zero);
    vec_insert(&own->spans, index + 2, part);
    own->has_symbolic_start = true;
    mark_nonzero(s, id, index, unit);
}

static void split_unknown(state *s, place at, uint32_t index, unsigned unit)
{
    index = span_cut(s, at, index);
    if (state_is_over(s) || index == state_object(s, at.object)->spans.count)
        return;
    const object *o = state_object(s, at.object);
    bool is_endless = o->storage == STORAGE_ON_DEMAND && index + 1 == o->spans.count;
    if (!is_endless) {
        bool is_input = !(o->spans.items[index].flags & (TERM_GUESS | TERM_APPROXIMATE));
        state *unterminated = state_fork(s);
        mark_nonzero(unterminated, at.object, index, unit);
        if (s->is_exact && !is_input && !s->inexact)
            unterminated->inexact = "it needs bytes that are not known exactly to hold no 0";
    }
    place_terminator(s, at.object, index, unit);
}

/* Moves past some elements that are not 0. False if it stands at a 0, or cannot tell. */
static bool advance(state *s, place *at, unsigned unit, bool *is_uninitialised)
{
    uint32_t index = span_locate(s, *at);
    const object *o = state_object(s, at->object);
    span part = o->spans.items[index];
    term end = span_end(o, index);
    if (state_is_over(s))
        return false;
    /* A guide has the bytes, and no use for a symbol that says where their first 0 is. */
    bool is_read_singly = s->guide && part.kind == SPAN_UNKNOWN &&
                          !(part.flags & (TERM_APPROXIMATE | TERM_GUESS | TERM_FOREIGN));
    bool is_run = part.kind != SPAN_VALUE && is_whole(s, at->offset, end, unit);
    if (is_run && part.kind == SPAN_UNKNOWN) {
        *is_uninitialised |= part.flags & TERM_UNINITIALISED;
        if (part.nonzero == 1 || (part.nonzero == unit && is_whole(s, part.start, end, unit))) {
            at->offset = end;
            return true;
        }
        if (!part.nonzero && !is_read_singly) {
            split_unknown(s, *at, index, unit);
            return true;
        }
    }
    bool is_uniform =
        is_run && part.kind == SPAN_FILL && term_width(s->terms, part.value) <= 8 * unit;
    if (part.kind != SPAN_VALUE && !is_uniform && !is_read_singly)
        return false;
    term element = memory_read(s, *at, unit);
    *is_uninitialised |= term_at(s->terms, element)->uninitialised != 0;
    if (state_choose(s, term_equals_constant(s->terms, element, 0)))
        return false;
    at->offset = is_uniform ? end : term_add_constant(s->terms, at->offset, unit);
    return true;
}

term memory_skip_nonzero(state *s, place from, term limit, unsigned unit, bool *is_uninitialised)
{
    from.offset = s->guide ? state_pin(s, from.offset) : from.offset;
    place at = from;
    term done = s->world->zero;
    /* Where the facts fail to order the spans, a round may make no progress. */
    uint32_t rounds = 8 * state_object(s, from.object)->spans.count + 8;
    while (!state_is_over(s) && rounds--) {
        if (state_choose(s, term_less_equal(s->terms, limit, done, true)))
            return limit;
        term room = term_subtract(s->terms, state_object(s, at.object)->size, at.offset);
        if (state_choose(s, term_less(s->terms, room, state_number(s, unit), true)) ||
            !advance(s, &at, unit, is_uninitialised))
            return done;
        done = term_subtract(s->terms, at.offset, from.offset);
        s->world->work += 2;
    }
    return state_choose(s, term_less_equal(s->terms, limit, done, true)) ? limit : done;
}
