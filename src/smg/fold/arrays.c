/* Folds the cells of arrays that a loop writes into a few ranges: zeros, elements that are not 0,
 * anything, and elements with a common summary. A border at which a cursor stands is kept. */
#include "smg/fold/fold.h"
#include "smg/garbage.h"
#include "smg/segment.h"

enum { HOT = 2, CURSOR_LIMIT = 32, RANGE_LIMIT = 6 };

typedef struct folder {
    state *state;
    const fold_policy *policy;
    object_id id;
    array_zone zone;
    term_list cursors; /* offsets */
} folder;

static const object *array_of(const folder *f)
{
    return state_object(f->state, f->id);
}

static void add_cursor(void *context, object_id holder, term t)
{
    folder *f = context;
    state *s = f->state;
    address a;
    if (f->cursors.count >= CURSOR_LIMIT || term_has(s->terms, t, TERM_HAS_LOCAL) ||
        (holder && !is_static(holder) && state_object(s, holder)->kind != OBJECT_REGION))
        return;
    if (term_address(s->terms, t, &a) && a.object == f->id)
        vec_push(&f->cursors, a.offset);
    else if (!term_has(s->terms, t, TERM_HAS_BASE) && term_width(s->terms, t) >= 16)
        vec_push(&f->cursors,
                 term_add_scaled(s->terms, state_number(s, f->zone.start),
                                 term_resize(s->terms, t, s->world->width, true), f->zone.stride));
}

static void add_field_cursors(folder *f, object_id id, const object *o)
{
    for (uint32_t i = 0; o && i < o->spans.count; i++) {
        const span *part = &o->spans.items[i];
        if (part->kind == SPAN_VALUE && term_is_constant(f->state->terms, part->start) &&
            !object_zone_at(o, term_signed(f->state->terms, part->start)) &&
            !term_is_zero(f->state->terms, part->value))
            add_cursor(f, id, part->value);
    }
}

static void find_cursors(folder *f)
{
    const state *s = f->state;
    f->cursors.count = 0;
    for (uint32_t i = s->values.count; i-- > 0;)
        if (s->values.items[i] && !term_is_zero(s->terms, s->values.items[i]))
            add_cursor(f, 0, s->values.items[i]);
    vec_each (global, &s->globals)
        add_field_cursors(f, global->id, global->object);
    for (object_id id = 1; id < s->objects.count; id++)
        add_field_cursors(f, id, s->objects.items[id]);
}

/* Whether a cursor's element begins or ends at the offset. */
static bool is_at_cursor(const folder *f, term offset)
{
    vec_each (cursor, &f->cursors) {
        int64_t distance = 0;
        if (state_distance(f->state, offset, *cursor, &distance) &&
            (distance == 0 || distance == f->zone.stride))
            return true;
    }
    return false;
}

static bool is_in_zone(const folder *f, uint32_t index)
{
    const object *o = array_of(f);
    const state *s = f->state;
    term start = o->spans.items[index].start;
    if (!term_is_constant(s->terms, start) && o->array_count == 1)
        return true;
    return state_knows_at_most(s, state_number(s, f->zone.start), start) &&
           (f->zone.end == INT64_MAX ||
            state_knows_at_most(s, span_end(o, index), state_number(s, f->zone.end)));
}

static void drop_empty_spans(folder *f)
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

static bool holds_pointers(const folder *f)
{
    const object *o = array_of(f);
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (term_has(f->state->terms, o->spans.items[i].value, TERM_HAS_BASE) && is_in_zone(f, i))
            return true;
    return false;
}

/* Numbers */

static span class_of(const folder *f, span part, term end)
{
    state *s = f->state;
    span unknown = {.start = part.start, .kind = SPAN_UNKNOWN};
    bool is_blurred = f->policy->array_detail == ARRAYS_KEEP_TEXT && f->zone.stride > 1 &&
                      f->zone.stride < s->world->width / 8;
    bool keeps_nonzero = f->policy->array_detail != ARRAYS_KEEP_ZEROS && !is_blurred;
    if (part.kind == SPAN_UNKNOWN) {
        part.nonzero = keeps_nonzero ? part.nonzero : 0;
        return part;
    }
    if (term_has(s->terms, part.value, TERM_HAS_BASE))
        return part;
    const term_node *node = term_at(s->terms, part.value);
    answer is_zero = state_decide(s, term_equals_constant(s->terms, part.value, 0));
    if (is_zero == ANSWER_YES && !is_blurred)
        return (span){
            .start = part.start, .kind = SPAN_FILL, .value = term_constant(s->terms, 0, 8)};
    unknown.flags = node->flags & (TERM_FOREIGN | TERM_MAYBE_WILD);
    if (array_of(f)->storage == STORAGE_ON_DEMAND && node->width < s->world->width)
        unknown.flags |= TERM_FOREIGN;
    if (node->uninitialised)
        unknown.flags |= TERM_UNINITIALISED;
    uint64_t rest = 0;
    bool is_whole =
        part.kind == SPAN_VALUE ||
        (state_remainder(s, term_subtract(s->terms, end, part.start), node->width / 8, &rest) &&
         !rest);
    if (is_zero == ANSWER_NO && keeps_nonzero && is_whole && node->width / 8U == f->zone.stride &&
        !(f->zone.stride & (f->zone.stride - 1)))
        unknown.nonzero = node->width / 8;
    return unknown;
}

static bool is_blank(const span *part)
{
    return part->kind == SPAN_UNKNOWN && !part->nonzero;
}

/* The first and the last zeros are the ones that end strings; others go first. */
static bool blur_one_range(folder *f)
{
    object *o = state_writable(f->state, f->id);
    uint32_t count = 0;
    uint32_t zeros = 0;
    span *second_zero = NULL;
    span *last_nonzero = NULL;
    for (uint32_t i = 0; i < o->spans.count; i++) {
        span *part = &o->spans.items[i];
        if (!is_in_zone(f, i))
            continue;
        count++;
        if (part->kind == SPAN_FILL && term_is_zero(f->state->terms, part->value) && ++zeros == 2)
            second_zero = part;
        if (part->nonzero || (count > 1 && is_blank(part) && is_blank(part - 1)))
            last_nonzero = part;
    }
    span *victim = zeros > 2 ? second_zero : count > RANGE_LIMIT ? last_nonzero : NULL;
    if (!victim)
        return false;
    if (is_blank(victim))
        victim->flags = victim[-1].flags = (victim->flags | victim[-1].flags) & TERM_UNINITIALISED;
    else
        *victim = (span){.start = victim->start, .kind = SPAN_UNKNOWN};
    return true;
}

static void fold_numbers(folder *f)
{
    object *o = state_writable(f->state, f->id);
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (is_in_zone(f, i))
            o->spans.items[i] = class_of(f, o->spans.items[i], span_end(o, i));
    do
        object_tidy(f->state->terms, state_writable(f->state, f->id));
    while (blur_one_range(f));
}

/* Elements with a summary */

static object_id add_element(folder *f, span_list spans, bool is_single)
{
    object *element = object_new();
    element->kind = is_single ? OBJECT_REGION : OBJECT_ELEMENT;
    element->size = state_number(f->state, f->zone.stride);
    element->spans = spans;
    return state_add(f->state, element);
}

/* How many spans from `first` on make up whole elements, or 0. Their contents go to `spans`. */
static uint32_t element_contents(const folder *f, uint32_t first, span_list *spans)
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
    folder *folder;
    term start, base;
    bool is_trial, is_found;
} cell;

static void point_to_element(void *context, term *place)
{
    cell *c = context;
    const state *s = c->folder->state;
    address a;
    int64_t distance = 0;
    if (!term_address(s->terms, *place, &a) || a.object != c->folder->id ||
        !state_distance(s, a.offset, c->start, &distance) || distance < 0 ||
        distance >= c->folder->zone.stride)
        return;
    c->is_found = true;
    if (!c->is_trial)
        *place = term_add_constant(s->terms, c->base, distance);
}

/* The nodes of a list whose head is the cell point back to it, and so may the cell itself. */
static void redirect_to_element(folder *f, term start, object_id element)
{
    state *s = f->state;
    uint8_t *owned = allocate_zeroed(s->objects.count, 1);
    term base = state_base(s, element, TARGET_FIRST);
    if (!is_static(f->id))
        owned[f->id] = UINT8_MAX;
    mark_reachable(s, base, owned);
    for (object_id id = 1; id < s->objects.count; id++) {
        cell c = {f, start, base, true, false};
        if (owned[id] && id != f->id)
            object_each_term(s->objects.items[id], point_to_element, &c);
        c.is_trial = false;
        if (c.is_found)
            object_each_term(state_writable(s, id), point_to_element, &c);
    }
    free(owned);
}

/* Makes the element or the uniform range at this index a span of elements. A single element is a
 * region until it is merged. */
static object_id wrap(folder *f, uint32_t index)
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
static void cut_at_elements(folder *f)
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
            object *o = state_writable(s, f->id);
            span_split(s, &o->spans.items[i], &after, cut, -1);
            vec_insert(&o->spans, i + 1, after);
            o->has_symbolic_start |= !term_is_constant(s->terms, cut);
            break;
        }
    }
}

static bool merge_neighbours(folder *f, uint32_t index)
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

static void fold_elements(folder *f)
{
    find_cursors(f);
    cut_at_elements(f);
    for (uint32_t i = 0; i + 1 < array_of(f)->spans.count;)
        if (!is_in_zone(f, i) || !merge_neighbours(f, i))
            i++;
    object_tidy(f->state->terms, state_writable(f->state, f->id));
}

static void fold_array(folder *f)
{
    const object *o = array_of(f);
    if (o->kind != OBJECT_REGION || o->owner || !o->spans.count)
        return;
    bool is_hot = o->array_is_written;
    if (is_hot) {
        object *own = state_writable(f->state, f->id);
        own->array_is_written = false;
        own->array_heat =
            term_is_constant(f->state->terms, own->size) ? MIN(own->array_heat + 1, HOT) : HOT;
        is_hot = own->array_heat == HOT;
    }
    if (!is_hot && !array_of(f)->has_symbolic_start && array_of(f)->array_heat < HOT)
        return;
    drop_empty_spans(f);
    for (unsigned i = 0; i < array_of(f)->array_count; i++) {
        f->zone = array_of(f)->arrays[i];
        bool is_text = f->zone.stride == 1;
        if (holds_pointers(f) ? !is_text
                              : f->policy->array_detail == ARRAYS_KEEP_RANGES && !is_text)
            fold_elements(f);
        else
            fold_numbers(f);
    }
}

void fold_arrays(state *s, const fold_policy *policy)
{
    folder f = {.state = s, .policy = policy};
    for (uint32_t i = 0; i < s->globals.count; i++) {
        f.id = s->globals.items[i].id;
        fold_array(&f);
    }
    for (f.id = 1; f.id < s->objects.count; f.id++)
        if (s->objects.items[f.id])
            fold_array(&f);
    vec_free(&f.cursors);
}
