/* Folds a vector of words, such as argv, to one form whatever the program has done with it:
 *
 *     [forgotten] [some words] [the word at a cursor] [some words] [NULL]
 *
 * As an ordinary array of pointers it would keep each word that was looked at, advanced, replaced
 * by a literal or saved in a variable apart from the rest, and a loop over options would bring a
 * new shape in each round.
 *
 * Cells before all pointers into the vector are forgotten, so reading one is an alarm. A cell that
 * joins "some words" gets a string of its own, though another pointer may lead to the real one. So
 * both are marked OBJECT_COPY, and the proof is given up if the program writes to or compares them.
 * The next proof folds only the words to which nothing else points. */
#include "smg/fold/array_folder.h"
#include "smg/fold/word.h"

/* With more, it has not come to that form, and is folded like any other array. */
enum { MOST_SPANS = 12 };

typedef struct vector {
    state *state;
    object_id id;
    int64_t stride;
    term_list cursors; /* the offsets of the pointers into it */
    bool has_hidden_cursor;
} vector;

static const object *cells_of(const vector *v)
{
    return state_object(v->state, v->id);
}

static bool mentions(const state *s, term t, object_id id)
{
    if (!(term_at(s->terms, t)->objects & object_bit(id)))
        return false;
    term_list bases = {0};
    term_collect(s->terms, t, TERM_HAS_BASE, NULL, &bases);
    bool is_found = false;
    vec_each (base, &bases)
        is_found |= term_at(s->terms, *base)->object == id;
    vec_free(&bases);
    return is_found;
}

static void add_cursor(void *context, object_id holder, term t)
{
    (void)holder;
    vector *v = context;
    address a;
    if (!mentions(v->state, t, v->id))
        return;
    if (term_address(v->state->terms, t, &a) && !term_has(v->state->terms, t, TERM_HAS_LOCAL))
        vec_push(&v->cursors, a.offset);
    else
        v->has_hidden_cursor = true;
}

typedef struct pointer_count {
    const state *state;
    object_id target;
    uint32_t count;
} pointer_count;

static void count_pointer(void *context, object_id holder, term t)
{
    (void)holder;
    pointer_count *c = context;
    c->count += mentions(c->state, t, c->target);
}

/* The pointer that each cell of the span holds, or 0. */
static term pointer_in(const state *s, const span *part)
{
    if (part->kind == SPAN_ELEMENTS) {
        const object *element = state_object(s, term_at(s->terms, part->value)->object);
        if (element->spans.count != 1 || element->size != state_number(s, s->world->width / 8))
            return 0;
        part = element->spans.items;
    }
    return part->kind == SPAN_VALUE && term_has(s->terms, part->value, TERM_HAS_BASE) ? part->value
                                                                                      : 0;
}

/* Whether each cell of the span holds the only pointer to its block. */
static bool is_sole_owner(const vector *v, const span *part, object_id block)
{
    const state *s = v->state;
    if (is_static(block))
        return false;
    if (part->kind == SPAN_ELEMENTS)
        return state_object(s, block)->owner != 0;
    pointer_count pointers = {s, block, 0};
    state_each_term(s, count_pointer, &pointers);
    return pointers.count == 1;
}

static bool lies_before_cursors(const vector *v, term offset)
{
    vec_each (cursor, &v->cursors)
        if (!state_knows_at_most(v->state, offset, *cursor))
            return false;
    return true;
}

/* The first cell of a span of elements that a pointer still reaches, or else its start. */
static term first_reached(const vector *v, uint32_t index)
{
    const state *s = v->state;
    term start = cells_of(v)->spans.items[index].start;
    vec_each (cursor, &v->cursors) {
        uint64_t phase = 0;
        if (lies_before_cursors(v, *cursor) && state_knows_at_most(s, start, *cursor) &&
            state_knows_at_most(s, *cursor, span_end(cells_of(v), index)) &&
            state_remainder(s, term_subtract(s->terms, *cursor, start), (uint64_t)v->stride,
                            &phase) &&
            !phase)
            return *cursor;
    }
    return start;
}

static void forget_passed_cells(vector *v)
{
    state *s = v->state;
    for (uint32_t i = 0; i < cells_of(v)->spans.count; i++) {
        span part = cells_of(v)->spans.items[i];
        span unknown = {.start = part.start, .kind = SPAN_UNKNOWN};
        address a;
        if (part.kind == SPAN_UNKNOWN)
            continue;
        if (!term_address(s->terms, pointer_in(s, &part), &a))
            return;
        bool is_passed = lies_before_cursors(v, span_end(cells_of(v), i));
        term reached = is_passed || part.kind != SPAN_ELEMENTS ? part.start : first_reached(v, i);
        if (!is_passed && reached == part.start)
            return;
        s->world->has_lost_pointers |= !is_static(a.object);
        if (is_passed && part.kind == SPAN_ELEMENTS)
            nest_remove(s, term_at(s->terms, part.value)->object);
        else if (is_passed)
            memory_drop(s, part.value);
        state_writable(s, v->id)->spans.items[i] = unknown;
        if (!is_passed) {
            part.start = reached;
            span_insert_after(s, v->id, i, part);
            return;
        }
    }
}

/* Whether a pointer stands at the cell, or an index from that pointer does. */
static bool is_at_cursor(const vector *v, term start)
{
    const state *s = v->state;
    vec_each (cursor, &v->cursors) {
        term distance = term_subtract(s->terms, start, *cursor);
        if (start != s->world->zero && state_knows_equal(s, start, *cursor))
            return true;
        vec_each (index, &s->values)
            if (*index && !term_has(s->terms, *index, TERM_HAS_BASE) &&
                term_width(s->terms, *index) >= 32 && !term_is_zero(s->terms, *index) &&
                state_knows_equal(s, distance,
                                  term_scale(s->terms,
                                             term_resize(s->terms, *index, s->world->width, true),
                                             (uint64_t)v->stride)))
                return true;
    }
    return false;
}

static bool may_summarise(const vector *v, const span *part, word *rest)
{
    const state *s = v->state;
    return view_as_word(s, pointer_in(s, part), rest) &&
           (!s->world->tells_copies_apart || is_sole_owner(v, part, rest->object)) &&
           (part->kind == SPAN_ELEMENTS || !is_at_cursor(v, part->start));
}

/* Replaces the spans from `first` up to `end` by one of elements. */
static void summarise(vector *v, uint32_t first, uint32_t end, const word *all, const object *like)
{
    state *s = v->state;
    object *element = object_new();
    element->kind = OBJECT_ELEMENT;
    element->size = state_number(s, v->stride);
    object_id id = state_add(s, element);
    span cell = {.start = s->world->zero, .value = add_word(s, all, like, id)};
    vec_push(&state_writable(s, id)->spans, cell);
    for (uint32_t i = first; i < end; i++) {
        span part = cells_of(v)->spans.items[i];
        if (part.kind == SPAN_ELEMENTS)
            nest_remove(s, term_at(s->terms, part.value)->object);
        else
            memory_drop(s, part.value);
    }
    object *cells = state_writable(s, v->id);
    cells->spans.items[first].kind = SPAN_ELEMENTS;
    cells->spans.items[first].value = state_base(s, id, TARGET_FIRST);
    vec_remove(&cells->spans, first + 1, end - first - 1);
}

static void summarise_runs(vector *v, const object *like)
{
    for (uint32_t first = 0; first < cells_of(v)->spans.count; first++) {
        word all = {.is_nonzero = true};
        word rest;
        uint32_t end = first;
        for (; end < cells_of(v)->spans.count &&
               may_summarise(v, &cells_of(v)->spans.items[end], &rest);
             end++) {
            all.most = MAX(all.most, rest.most);
            all.is_nonzero &= rest.is_nonzero;
        }
        if (end > first)
            summarise(v, first, end, &all, like);
    }
}

/* A word that is eaten from its front then looks the same in each round. */
static void trim_words(vector *v)
{
    state *s = v->state;
    for (uint32_t i = 0; i < cells_of(v)->spans.count; i++) {
        span part = cells_of(v)->spans.items[i];
        word rest;
        if (part.kind != SPAN_VALUE || term_at(s->terms, part.value)->op == TERM_BASE ||
            !view_as_word(s, part.value, &rest) || !is_sole_owner(v, &part, rest.object))
            continue;
        term trimmed = add_word(s, &rest, state_object(s, rest.object), 0);
        state_writable(s, v->id)->spans.items[i].value = trimmed;
        memory_drop(s, part.value);
    }
}

/* Makes copies of all the vector's blocks, so that they are alike whether they are shared or not.
 * Returns one of them, which the caller releases, or NULL. */
static object *mark_words(vector *v)
{
    state *s = v->state;
    object *like = NULL;
    vec_each (part, &cells_of(v)->spans) {
        address a;
        if (!term_address(s->terms, pointer_in(s, part), &a) || is_static(a.object) ||
            state_object(s, a.object)->flags & OBJECT_KEPT)
            continue;
        if (!s->world->tells_copies_apart && !(state_object(s, a.object)->flags & OBJECT_COPY))
            state_writable(s, a.object)->flags |= OBJECT_COPY;
        if (!like || state_object(s, a.object)->flags & OBJECT_COPY) {
            object_release(like);
            like = object_copy(state_object(s, a.object));
        }
    }
    return like;
}

static void fold_vector(vector *v)
{
    state *s = v->state;
    object *like = mark_words(v);
    state_each_term(s, add_cursor, v);
    /* As in arrays.c, what outside code or a device does with a forgotten cell would go unseen. */
    if (!v->has_hidden_cursor && !s->world->program->outside_turn &&
        !s->world->program->devices.count)
        forget_passed_cells(v);
    drop_empty_spans(&(array_folder){.state = s, .id = v->id});
    if (like)
        summarise_runs(v, like);
    trim_words(v);
    object_release(like);
    object *cells = state_writable(s, v->id);
    object_tidy(s->terms, cells);
    cells->array_heat = MAX(cells->array_heat, 1);
}

bool is_word_vector(const state *s, const object *o)
{
    enum { HANDED_OUT = OBJECT_NOT_FREEABLE | OBJECT_KEPT };
    if (o->kind != OBJECT_REGION || o->owner || (o->flags & HANDED_OUT) != HANDED_OUT ||
        o->array_count != 1 || o->arrays[0].stride != s->world->width / 8 ||
        o->spans.count > MOST_SPANS)
        return false;
    vec_each (part, &o->spans) {
        address a;
        if (part->kind != SPAN_UNKNOWN && !term_is_zero(s->terms, part->value) &&
            !(term_address(s->terms, pointer_in(s, part), &a) && is_immortal(s, a.object)))
            return false;
    }
    return true;
}

void fold_words(state *s)
{
    for (object_id id = 1; id < s->objects.count; id++) {
        if (!state_object(s, id) || !is_word_vector(s, state_object(s, id)))
            continue;
        vector v = {.state = s, .id = id, .stride = s->world->width / 8};
        fold_vector(&v);
        vec_free(&v.cursors);
    }
}
