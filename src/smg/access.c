#include "smg/access.h"

#include "smg/segment.h"

/* A copy of at most this many foreign bytes instantiates them first, so both sides point alike. */
enum { INSTANTIATED_COPY = 256 };

static void drop_base(state *s, term base)
{
    object_id id = term_at(s->terms, base)->object;
    if (is_static(id) || !s->frames.count)
        return;
    const frame *top = &vec_last(&s->frames);
    drop lost = {id, history_count(s->events), top->at, top->caller};
    if (s->drops.count && vec_last(&s->drops).object == id)
        s->drops.count--;
    vec_push(&s->drops, lost);
}

void memory_drop(state *s, term value)
{
    const term_node *node = term_at(s->terms, value);
    if (!(node->flags & TERM_HAS_BASE))
        return;
    if (node->op == TERM_BASE) {
        drop_base(s, value);
    } else if (node->depth == 1 && node->count == 1) {
        drop_base(s, node->args[0]);
    } else {
        term_list bases = {0};
        term_collect(s->terms, value, TERM_HAS_BASE, NULL, &bases);
        vec_each (base, &bases)
            drop_base(s, *base);
        vec_free(&bases);
    }
}

static void drop_spans(state *s, object_id id, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++) {
        const object *o = state_object(s, id);
        span part = o->spans.items[i];
        if (part.kind == SPAN_ELEMENTS && state_knows_at_most(s, span_end(o, i), part.start))
            nest_remove(s, term_at(s->terms, part.value)->object);
        else if (part.value)
            memory_drop(s, part.value);
    }
}

void memory_kill(state *s, object_id id)
{
    drop_spans(s, id, 0, state_object(s, id)->spans.count);
    object *o = state_writable(s, id);
    vec_free(&o->spans);
    o->flags |= OBJECT_DEAD;
    o->has_symbolic_start = false;
    o->array_count = 0;
    o->freed = world_path(s->world, vec_last(&s->frames).caller, vec_last(&s->frames).at);
}

/* The array member of the type that holds the offset. */
static bool member_zone(const ir_type *type, int64_t offset, int64_t base, array_zone *zone)
{
    if (type->kind == IR_TYPE_ARRAY) {
        zone->start = base;
        zone->end = type->size && type->target && type->size > type->target->size
                        ? base + (int64_t)type->size
                        : INT64_MAX;
        return true;
    }
    for (uint32_t i = type->member_count; type->kind != IR_TYPE_FUNCTION && i-- > 0;) {
        const ir_member *member = &type->members[i];
        int64_t start = base + (int64_t)member->offset;
        if (member->type && start <= offset &&
            (offset < start + (int64_t)member->type->size || i + 1 == type->member_count) &&
            member_zone(member->type, offset, start, zone))
            return true;
    }
    return false;
}

static bool find_zone(state *s, place at, uint64_t count, array_zone *zone)
{
    const object *o = state_object(s, at.object);
    bool is_constant = term_is_constant(s->terms, at.offset);
    int64_t offset = (int64_t)facts_term_bounds(s->facts, at.offset, true).low;
    if (object_zone_at(o, MAX(offset, 0)) || (is_constant && offset < 0))
        return false;
    if (count > 1 && is_constant && count < INT32_MAX) {
        zone->start = offset;
        zone->end = offset + (int64_t)(count * zone->stride);
        return true;
    }
    bool is_struct = o->type && o->type->kind == IR_TYPE_STRUCT && o->type->size != zone->stride;
    if (is_struct && member_zone(o->type, offset, 0, zone))
        return true;
    if (is_struct && offset >= (int64_t)o->type->size)
        zone->start = (int64_t)o->type->size;
    else if (is_struct && is_constant && o->size == state_number(s, (int64_t)o->type->size))
        return false;
    return true;
}

void memory_note_array(state *s, place at, uint64_t stride, uint64_t count)
{
    const object *o = state_object(s, at.object);
    if (s->is_exact || o->kind != OBJECT_REGION || o->flags & (OBJECT_DEAD | OBJECT_CONSTANT) ||
        o->array_count == ARRAY_LIMIT || !stride || stride > INT32_MAX ||
        (o->array_count && o->arrays[0].start == 0 && o->arrays[0].end == INT64_MAX))
        return;
    array_zone zone = {0, INT64_MAX, (uint32_t)stride};
    if (!find_zone(s, at, count, &zone))
        return;
    int64_t end = MIN(zone.end, term_at(s->terms, o->size)->high);
    if (stride >= s->world->width / 8 &&
        (end - zone.start) / (int64_t)stride <= s->world->few_cells)
        return;
    if (term_is_constant(s->terms, o->size) && zone.end >= term_signed(s->terms, o->size))
        zone.end = INT64_MAX;
    object *own = state_writable(s, at.object);
    unsigned kept = 0;
    for (unsigned i = 0; i < own->array_count; i++)
        if (own->arrays[i].end <= zone.start || own->arrays[i].start >= zone.end)
            own->arrays[kept++] = own->arrays[i];
    own->arrays[kept] = zone;
    own->array_count = (uint8_t)(kept + 1);
}

static place shifted(const state *s, place at, term distance)
{
    return (place){at.object, term_add(s->terms, at.offset, distance)};
}

/* Cuts at both ends of a range that is not empty, and gives the spans between. */
static void cut_range(state *s, place at, term size, uint32_t *first, uint32_t *end)
{
    *first = span_cut(s, at, 0);
    *end = span_cut(s, shifted(s, at, size), *first);
}

/* A store or a load of one cell lies within one span nearly always, so that is found first. */
static void cut_cell(state *s, place at, unsigned size, uint32_t *first, uint32_t *end)
{
    *first = span_cut(s, at, span_locate(s, at));
    *end = span_cut(s, shifted(s, at, state_number(s, size)), *first);
}

static void replace_spans(state *s, place at, uint32_t first, uint32_t end, const span_list *parts)
{
    if (state_is_over(s) || !parts->count)
        return;
    drop_spans(s, at.object, first, end);
    object *o = state_writable(s, at.object);
    uint32_t rest = o->spans.count - end;
    /* The start that was there is kept, since the facts about its order are in its terms. */
    term start = first < o->spans.count && first != end ? o->spans.items[first].start : at.offset;
    vec_reserve(&o->spans, first + parts->count + rest);
    memmove(o->spans.items + first + parts->count, o->spans.items + end, rest * sizeof(span));
    memcpy(o->spans.items + first, parts->items, parts->count * sizeof(span));
    o->spans.count = first + parts->count + rest;
    if (!term_is_constant(s->terms, at.offset) || !first)
        o->spans.items[first].start = start;
    for (uint32_t i = 0; i < parts->count; i++)
        o->has_symbolic_start |= !term_is_constant(s->terms, o->spans.items[first + i].start);
}

static void note_write(state *s, place at, term size)
{
    if (s->is_exact || state_is_over(s))
        return;
    bool is_constant = term_is_constant(s->terms, at.offset) && term_is_constant(s->terms, size);
    const ir_type *header = state_object(s, at.object)->type;
    if (is_constant && header && header->kind == IR_TYPE_STRUCT &&
        term_signed(s->terms, at.offset) >= (int64_t)header->size &&
        term_signed(s->terms, size) > 8)
        memory_note_array(s, at, 1, 0);
    if (!is_constant)
        memory_note_array(s,
                          shifted(s, at, term_is_constant(s->terms, size) ? s->world->zero : size),
                          term_is_constant(s->terms, size) && term_signed(s->terms, size) <= 8
                              ? term_at(s->terms, size)->value
                              : 1,
                          0);
    object *o = state_writable(s, at.object);
    if (o->array_count && (!is_constant || object_zone_at(o, term_signed(s->terms, at.offset))))
        o->array_is_written = true;
}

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
        term element = term_slice(s->terms, value, 8 * i, 8U * part.nonzero);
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

static term read_pieces(state *s, place from, unsigned size)
{
    uint32_t first = 0;
    uint32_t end = 0;
    cut_cell(s, from, size, &first, &end);
    term result = 0;
    unsigned done = 0;
    for (uint32_t i = first; i < end && done < size && !state_is_over(s); i++) {
        unsigned count =
            i + 1 == end ? size - done : constant_length(s, from.object, i, size - done);
        span part = state_object(s, from.object)->spans.items[i];
        if (!count)
            continue;
        if (part.kind == SPAN_ELEMENTS) {
            span_locate(s, shifted(s, from, state_number(s, done)));
            return state_is_over(s) ? 0 : read_pieces(s, from, size);
        }
        term piece = part.kind == SPAN_UNKNOWN ? instantiate(s, from.object, i, count)
                                               : span_bytes(s->terms, &part, 0, count);
        result = result ? term_concat(s->terms, piece, result) : piece;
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

/* The offset, as a constant if it has one value, or a few that index the words of a struct. */
static term narrow_offset(state *s, place at, unsigned size)
{
    term offset = facts_simplify(s->facts, at.offset);
    if (s->is_exact || term_is_constant(s->terms, offset) || size != s->world->width / 8)
        return offset;
    range r = facts_term_bounds(s->facts, offset, true);
    if (r.high - r.low >= (wide)s->world->few_cells * size ||
        object_zone_at(state_object(s, at.object), (int64_t)r.low))
        return offset;
    for (wide value = r.low; value <= r.high; value += size)
        if (state_choose(s, term_equals_constant(s->terms, offset, (uint64_t)value)))
            return state_number(s, (int64_t)value);
    return offset;
}

term memory_read(state *s, place from, unsigned size)
{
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
        value = read_pieces(s, from, size);
    return value ? value : term_constant(s->terms, 0, 8 * size);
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

void memory_write(state *s, place to, term value)
{
    unsigned size = term_width(s->terms, value) / 8;
    to.offset = narrow_offset(s, to, size);
    if (!overwrite(s, to, value) &&
        (term_is_constant(s->terms, to.offset) || !write_guarded(s, to, value))) {
        uint32_t first = 0;
        uint32_t end = 0;
        cut_cell(s, to, size, &first, &end);
        span part = {.start = to.offset, .value = value};
        replace_spans(s, to, first, end, &(span_list){&part, 1, 1});
    }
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
    object_tidy(s->terms, o);
    note_write(s, to, size);
}

void memory_fill(state *s, place to, term size, span filling)
{
    uint32_t first = 0;
    uint32_t end = 0;
    to.offset = facts_simplify(s->facts, to.offset);
    size = facts_simplify(s->facts, size);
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
        memory_read(s, shifted(s, from, state_number(s, done)), word);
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
    to.offset = facts_simplify(s->facts, to.offset);
    from.offset = facts_simplify(s->facts, from.offset);
    size = facts_simplify(s->facts, size);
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
        !source->arrays[0].start)
        memory_note_array(s, to, source->arrays[0].stride, 0);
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
