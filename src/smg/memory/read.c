/* A load. It tries the cheapest way first: a known value at a constant offset, a guarded value,
 * bytes within one uniform span, and at last a cut at both ends. Unknown bytes that are read
 * become a symbol, which is stored back, so that a second read agrees with the first. */
#include "smg/access.h"
#include "smg/guide.h"
#include "smg/memory/guarded.h"

/* Turns unknown bytes that fill one span into a value. */
static term instantiate(state *s, object_id id, uint32_t index, unsigned size)
{
    /* A loop that reads on and on adds cells, as one that writes does. */
    if (!s->is_exact && state_object(s, id)->array_count &&
        !term_is_constant(s->terms, state_object(s, id)->size))
        state_writable(s, id)->array_is_written = true;
    const object *o = state_object(s, id);
    span part = o->spans.items[index];
    term value = part.value ? span_named_bytes(s->terms, &part, part.start, size) : 0;
    /* Only a symbol can become the address of on-demand memory. */
    if (!value || (part.flags & TERM_FOREIGN && 8 * size == s->world->width)) {
        term symbol = state_unknown_value(s, 8 * size, part.flags, o->name);
        if (s->is_exact && part.flags & TERM_FOREIGN) {
            term from = value ? span_named_bytes(s->terms, &part, part.start, 1)
                              : term_add(s->terms, state_base(s, id, TARGET_FIRST), part.start);
            state_record(s, (event){.kind = EVENT_FOREIGN, .terms = {symbol, from}});
        }
        if (value)
            state_assume(s, term_equal(s->terms, symbol, value));
        value = symbol;
    }
    for (unsigned i = 0; part.nonzero && i + part.nonzero <= size; i += part.nonzero) {
        term element = term_bytes_at(s->terms, value, i, part.nonzero);
        state_assume_known(s, term_not(s->terms, term_equals_constant(s->terms, element, 0)));
    }
    object *own = state_writable(s, id);
    own->spans.items[index] = (span){.start = part.start, .value = value};
    own->array_is_written |=
        own->array_count && (!term_is_constant(s->terms, part.start) ||
                             object_zone_at(own, term_signed(s->terms, part.start)));
    return value;
}

static unsigned constant_length(state *s, object_id id, uint32_t index, unsigned limit)
{
    const object *o = state_object(s, id);
    if (o->spans.items[index].kind == SPAN_VALUE)
        return MIN(limit, term_width(s->terms, o->spans.items[index].value) / 8);
    term length = term_subtract(s->terms, span_end(o, index), o->spans.items[index].start);
    while (limit && !state_choose(s, term_equals_constant(s->terms, length, limit)))
        limit--;
    return limit;
}

/* Each of the bytes may lie in an element that has to be opened first. If more tries than that are
 * needed, the facts cannot tell which span holds a byte. */
static term read_pieces(state *s, place from, unsigned size, unsigned tries)
{
    uint32_t first = 0;
    uint32_t end = 0;
    span_cut_cell(s, from, size, &first, &end);
    term result = 0;
    unsigned done = 0;
    for (uint32_t i = first; i < end && done < size && !state_is_over(s); i++) {
        unsigned count =
            i + 1 == end ? size - done : constant_length(s, from.object, i, size - done);
        span part = state_object(s, from.object)->spans.items[i];
        if (!count)
            continue;
        if (part.kind == SPAN_ELEMENTS && !tries)
            break;
        if (part.kind == SPAN_ELEMENTS) {
            span_locate(s, place_shifted(s, from, state_number(s, done)));
            return state_is_over(s) ? 0 : read_pieces(s, from, size, tries - 1);
        }
        term piece = part.kind == SPAN_UNKNOWN ? instantiate(s, from.object, i, count)
                                               : span_bytes(s->terms, &part, 0, count);
        result = term_append_bytes(s->terms, result, piece);
        done += count;
    }
    if (done == size)
        return result;
    if (!state_is_over(s))
        s->abandoned = "the parts of an array could not be put in order";
    return 0;
}

/* Reads within a fill, or within named bytes, without cutting it. Else returns 0. */
static term read_in_place(state *s, place from, unsigned size)
{
    uint32_t index = span_locate(s, from);
    const object *o = state_object(s, from.object);
    span part = o->spans.items[index];
    bool is_byte_fill = part.kind == SPAN_FILL && term_width(s->terms, part.value) == 8;
    bool is_named = s->is_exact && part.kind == SPAN_UNKNOWN &&
                    (part.value || !term_is_constant(s->terms, from.offset)) &&
                    !(part.flags & TERM_FOREIGN && 8 * size == s->world->width);
    if (state_is_over(s) || (!is_byte_fill && !is_named))
        return 0;
    term end = term_add_constant(s->terms, from.offset, size);
    if (size > 1 && index + 1 < o->spans.count &&
        !state_choose(s, term_less_equal(s->terms, end, span_end(o, index), true)))
        return 0;
    if (is_byte_fill)
        return span_bytes(s->terms, &part, 0, size);
    span_name(s, from.object, index);
    part = state_object(s, from.object)->spans.items[index];
    term value = span_named_bytes(s->terms, &part, from.offset, size);
    uint64_t phase = 0;
    if (part.nonzero == size &&
        state_remainder(s, term_subtract(s->terms, from.offset, part.start), size, &phase) &&
        !phase)
        state_assume_known(s, term_not(s->terms, term_equals_constant(s->terms, value, 0)));
    return value;
}

/* A guide would pin the index, and a test of what a table says about a byte, as in isspace, would
 * then no longer be a condition on that byte. Else returns 0. */
static term read_table(state *s, place from, unsigned size)
{
    enum { INDEX_DEPTH = 6, TABLE_BYTES = 2048 };
    const term_node *offset = term_at(s->terms, from.offset);
    if (offset->op == TERM_CONSTANT || !is_guided(s, from.offset) || !is_static(from.object) ||
        offset->depth > INDEX_DEPTH || (wide)offset->high - offset->low > TABLE_BYTES ||
        !(state_object(s, from.object)->flags & OBJECT_CONSTANT) ||
        !s->world->program->globals.items[from.object - FIRST_GLOBAL]->is_defined)
        return 0;
    uint64_t *known = map_slot(&s->guide->lookups, (uint64_t)from.offset << 32 |
                                                       (from.object - FIRST_GLOBAL) << 4 | size);
    if (!*known) {
        /* Other runs will use it, so it must owe nothing to this one's facts. */
        facts *own = s->facts;
        s->facts = facts_new(s->terms);
        *known = read_guarded(s, from, size);
        facts_release(s->facts);
        s->facts = own;
    }
    return (term)*known;
}

term memory_read(state *s, place from, unsigned size)
{
    term cell = s->guide ? read_table(s, from, size) : 0;
    if (cell)
        return cell;
    from.offset = narrow_offset(s, from, size);
    const term_node *offset = term_at(s->terms, from.offset);
    term value = offset->op == TERM_CONSTANT
                     ? object_peek(s->terms, state_object(s, from.object), offset->low, size)
                     : read_guarded(s, from, size);
    if (!value && offset->op != TERM_CONSTANT)
        memory_note_array(s, from, size, 0);
    if (!value)
        value = read_in_place(s, from, size);
    if (!value && !state_is_over(s))
        value = read_pieces(s, from, size, size);
    return value ? value : term_constant(s->terms, 0, 8 * size);
}
