/* Folds neighbouring cells of an array into one range of elements with a common summary, such as
 * "NULL, or a list of its own" for the buckets of a hash table. Two cells merge as two nodes of
 * a list do. A border at which a cursor stands is kept: a cursor is a pointer into the array, or
 * any number that might index it. So "the cells before i are set, and the rest are not"
 * survives. */
#include "smg/fold/array_folder.h"

#include "smg/garbage.h"

enum { CURSOR_LIMIT = 32 };

void drop_empty_spans(array_folder *f)
{
    for (uint32_t i = array_of(f)->spans.count; i-- > 0 && array_of(f)->spans.count > 1;) {
        span part = array_of(f)->spans.items[i];
        if (part.kind == SPAN_VALUE ||
            !state_knows_at_most(f->state, span_end(array_of(f), i), part.start))
            continue;
        if (part.kind == SPAN_ELEMENTS)
            nest_remove(f->state, term_at(f->state->terms, part.value)->object);
        object *o = state_writable(f->state, f->id);
        vec_remove(&o->spans, i, 1);
        if (i < o->spans.count && (!i || term_is_constant(f->state->terms, part.start)))
            o->spans.items[i].start = part.start;
    }
}

static void add_cursor(void *context, object_id holder, term t)
{
    array_folder *f = context;
    state *s = f->state;
    address a;
    if (f->cursors.count >= CURSOR_LIMIT || term_has(s->terms, t, TERM_HAS_LOCAL) ||
        (holder && !is_static(holder) && state_object(s, holder)->kind != OBJECT_REGION))
        return;
    if (term_address(s->terms, t, &a) && a.object == f->id && !term_is_zero(s->terms, a.offset))
        vec_push(&f->cursors, a.offset);
    else if (!term_has(s->terms, t, TERM_HAS_BASE) && term_width(s->terms, t) >= 16)
        vec_push(&f->cursors,
                 term_add_scaled(s->terms, state_number(s, f->zone.start),
                                 term_resize(s->terms, t, s->world->width, true), f->zone.stride));
}

static void add_field_cursors(array_folder *f, object_id id, const object *o)
{
    for (uint32_t i = 0; o && i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind == SPAN_VALUE && term_is_constant(f->state->terms, part->start) &&
            !object_zone_at(o, term_signed(f->state->terms, part->start)) &&
            !term_is_zero(f->state->terms, part->value))
            add_cursor(f, id, part->value);
    }
}

/* A dead variable is 0 too, so this cursor takes a closer look than the others. */
static bool has_index_zero(const state *s)
{
    vec_each (f, &s->frames) {
        const ir_function *function = f->at->function;
        for (uint32_t i = 0; i < function->register_count && !s->has_returned; i++) {
            const ir_type *type = function->registers[i].type;
            if (type && type->kind != IR_TYPE_POINTER &&
                ir_is_live(&function->blocks[f->at->block], i) &&
                term_is_zero(s->terms, s->values.items[f->first_value + i]))
                return true;
        }
    }
    return false;
}

static void find_cursors(array_folder *f)
{
    const state *s = f->state;
    if (has_index_zero(s))
        vec_push(&f->cursors, state_number(s, f->zone.start));
    for (uint32_t i = s->values.count; i-- > 0;)
        if (s->values.items[i] && !term_is_zero(s->terms, s->values.items[i]))
            add_cursor(f, 0, s->values.items[i]);
    vec_each (global, &s->globals)
        add_field_cursors(f, global->id, global->object);
    for (object_id id = 1; id < s->objects.count; id++)
        add_field_cursors(f, id, state_object(s, id));
}

/* Whether a cursor's element begins or ends at the offset. */
static bool is_at_cursor(const array_folder *f, term offset)
{
    vec_each (cursor, &f->cursors) {
        int64_t distance = 0;
        if (state_distance(f->state, offset, *cursor, &distance) &&
            (distance == 0 || distance == f->zone.stride))
            return true;
    }
    return false;
}

static object_id add_element(array_folder *f, span_list spans, bool is_single)
{
    object *element = object_new();
    element->kind = is_single ? OBJECT_REGION : OBJECT_ELEMENT;
    element->size = state_number(f->state, f->zone.stride);
    element->spans = spans;
    return state_add(f->state, element);
}

/* How many spans from `first` on make up whole elements, or 0. Their contents go to `spans`. */
static uint32_t element_contents(const array_folder *f, uint32_t first, span_list *spans)
{
    const state *s = f->state;
    const object *o = array_of(f);
    span part = o->spans.items[first];
    uint64_t phase = 0;
    if (!state_remainder(s, term_add_constant(s->terms, part.start, -f->zone.start), f->zone.stride,
                         &phase) ||
        phase)
        return 0;
    int64_t distance = 0;
    for (uint32_t i = first; i < o->spans.count && is_in_zone(f, i); i++) {
        span field = o->spans.items[i];
        if (field.kind == SPAN_ELEMENTS || field.nonzero)
            return 0;
        field.start = state_number(s, distance);
        vec_push(spans, field);
        term length = term_subtract(s->terms, span_end(o, i), part.start);
        if (i == first && field.kind != SPAN_VALUE &&
            state_remainder(s, length, f->zone.stride, &phase) && !phase)
            return field.kind == SPAN_FILL &&
                           f->zone.stride % (term_width(s->terms, field.value) / 8)
                       ? 0
                       : 1;
        if (!state_distance(s, span_end(o, i), part.start, &distance) || distance > f->zone.stride)
            return 0;
        if (distance == f->zone.stride)
            return i - first + 1;
    }
    return 0;
}

typedef struct cell {
    array_folder *folder;
    term start, base;
} cell;

static term point_to_element(void *context, term value)
{
    cell *c = context;
    const state *s = c->folder->state;
    address a;
    int64_t distance = 0;
    if (!term_address(s->terms, value, &a) || a.object != c->folder->id ||
        !state_distance(s, a.offset, c->start, &distance) || distance < 0 ||
        distance >= c->folder->zone.stride)
        return value;
    return term_add_constant(s->terms, c->base, distance);
}

/* The nodes of a list whose head is the cell point back to it, and so may the cell itself. */
static void redirect_to_element(array_folder *f, term start, object_id element)
{
    state *s = f->state;
    uint8_t *owned = allocate_zeroed(s->objects.count, 1);
    term base = state_base(s, element, TARGET_FIRST);
    if (!is_static(f->id))
        owned[f->id] = UINT8_MAX;
    mark_reachable(s, base, owned);
    for (object_id id = 1; id < s->objects.count; id++)
        if (owned[id] && id != f->id)
            state_update_terms(s, id, point_to_element, &(cell){f, start, base});
    free(owned);
}

/* Makes the element or the uniform range at this index a span of elements. A single element is a
 * region until it is merged. */
static object_id wrap(array_folder *f, uint32_t index)
{
    state *s = f->state;
    span part = array_of(f)->spans.items[index];
    if (part.kind == SPAN_ELEMENTS)
        return term_at(s->terms, part.value)->object;
    span_list spans = {0};
    uint32_t count = element_contents(f, index, &spans);
    /* Unknown elements would erase what the others have in common. */
    if (!count || (count == 1 && part.kind == SPAN_UNKNOWN)) {
        vec_free(&spans);
        return 0;
    }
    bool is_single = count > 1 || part.kind == SPAN_VALUE;
    object_id element = add_element(f, spans, is_single);
    if (is_single)
        redirect_to_element(f, part.start, element);
    object *o = state_writable(s, f->id);
    o->spans.items[index] = (span){
        .start = part.start, .kind = SPAN_ELEMENTS, .value = state_base(s, element, TARGET_FIRST)};
    vec_remove(&o->spans, index + 1, count - 1);
    return element;
}

/* Splits a uniform span that reaches into a neighbouring element at that element's borders. */
static void cut_at_elements(array_folder *f)
{
    state *s = f->state;
    for (uint32_t i = 0; i < array_of(f)->spans.count; i++) {
        span part = array_of(f)->spans.items[i];
        term end = span_end(array_of(f), i);
        if (part.kind != SPAN_FILL && part.kind != SPAN_UNKNOWN)
            continue;
        for (int is_end = 0; is_end < 2; is_end++) {
            uint64_t phase = 0;
            term border = is_end ? end : part.start;
            if (!state_remainder(s, term_add_constant(s->terms, border, -f->zone.start),
                                 f->zone.stride, &phase) ||
                !phase)
                continue;
            term cut =
                term_add_constant(s->terms, border, (is_end ? 0 : f->zone.stride) - (int64_t)phase);
            if (!state_knows_at_most(s, part.start, cut) || !state_knows_at_most(s, cut, end) ||
                state_knows_equal(s, cut, part.start) || state_knows_equal(s, cut, end))
                continue;
            span after;
            span_split(s, &state_writable(s, f->id)->spans.items[i], &after, cut, -1);
            span_insert_after(s, f->id, i, after);
            break;
        }
    }
}

static bool merge_neighbours(array_folder *f, uint32_t index)
{
    state *s = f->state;
    state *before = state_clone(s);
    merge m = {.nodes = {wrap(f, index)}};
    bool has_next = m.nodes[0] && index + 1 < array_of(f)->spans.count &&
                    is_in_zone(f, index + 1) &&
                    !is_at_cursor(f, array_of(f)->spans.items[index + 1].start);
    m.nodes[1] = has_next ? wrap(f, index + 1) : 0;
    bool is_merged =
        m.nodes[1] && state_object(s, m.nodes[0])->size == state_object(s, m.nodes[1])->size;
    if (is_merged) {
        edge_index edges = {0};
        edge_index_build(&edges, s);
        is_merged = merge_prepare(&m, &edges, &f->policy->join) != COST_IMPOSSIBLE;
        if (is_merged) {
            merge_commit(&m, s, 0);
            object *o = state_writable(s, f->id);
            vec_remove(&o->spans, index + 1, 1);
        }
        merge_free(&m);
        edge_index_free(&edges);
    }
    if (is_merged)
        state_free(before);
    else
        state_become(s, before);
    return is_merged;
}

/* As a plain byte, it would be blurred by a join with a state that has none yet. */
static void wrap_lone_tag(array_folder *f)
{
    const span *first = array_of(f)->spans.items;
    if (first->kind != SPAN_VALUE || term_has(f->state->terms, first->value, TERM_HAS_BASE) ||
        !is_in_zone(f, 0))
        return;
    object_id element = wrap(f, 0);
    if (element)
        state_writable(f->state, element)->kind = OBJECT_ELEMENT;
}

void fold_array_elements(array_folder *f)
{
    /* All tags are alike, on whichever side of a cursor. */
    f->cursors.count = 0;
    if (f->zone.stride > 1)
        find_cursors(f);
    cut_at_elements(f);
    for (uint32_t i = 0; i + 1 < array_of(f)->spans.count;)
        if (!is_in_zone(f, i) || !merge_neighbours(f, i))
            i++;
    if (f->zone.stride == 1)
        wrap_lone_tag(f);
    object_tidy(f->state->terms, state_writable(f->state, f->id));
}
