/* Picks the arrays to fold. An array that a loop writes gains a span in each round, so it must
 * fold. One that was only filled before the loop, such as a table, is better kept as it is. So
 * an array folds once it has been found written twice, or has a border that is not constant. */
#include "smg/fold/array_folder.h"

#include "smg/access.h"
#include "smg/garbage.h"

/* How often an array is found written before it folds. */
enum { HOT = 2 };
/* A byte that lies within so small a range is taken for one of a few tags, and not for text. */
enum { TAG_SPREAD = 32 };

static bool holds_pointers(const array_folder *f)
{
    const object *o = array_of(f);
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (term_has(f->state->terms, o->spans.items[i].value, TERM_HAS_BASE) && is_in_zone(f, i))
            return true;
    return false;
}

/* Forgets the array's pointers, unless one of them is what keeps a block from leaking. The
 * program's own use of one is then an alarm, but what outside code or a device does with it would
 * go unseen. */
static void forget_borrowed_pointers(array_folder *f)
{
    state *s = f->state;
    if (s->world->program->outside_turn || s->world->program->devices.count)
        return;
    uint8_t *is_held = allocate_zeroed(s->objects.count, 1);
    if (!is_static(f->id)) {
        is_held[f->id] = UINT8_MAX;
        mark_from_variables(s, is_held);
    }
    bool owns = false;
    vec_each (part, &array_of(f)->spans) {
        address a;
        if (!term_address(s->terms, part->value, &a) || is_static(a.object))
            continue;
        const object *o = state_object(s, a.object);
        owns |= part->kind == SPAN_ELEMENTS ||
                (!is_held[a.object] && object_is_live_block(o) && !(o->flags & OBJECT_NEVER_LEAKS));
    }
    free(is_held);
    for (uint32_t i = 0; i < array_of(f)->spans.count && !owns; i++) {
        span part = array_of(f)->spans.items[i];
        if (!term_has(s->terms, part.value, TERM_HAS_BASE) || !is_in_zone(f, i))
            continue;
        s->world->has_lost_pointers = true;
        memory_drop(s, part.value);
        state_writable(s, f->id)->spans.items[i] =
            (span){.start = part.start, .kind = SPAN_UNKNOWN};
    }
}

/* After the last pointer, a number other than NULL is mostly what is left of one that was freed. */
static void forget_stale_cells(array_folder *f)
{
    state *s = f->state;
    for (uint32_t i = array_of(f)->spans.count; i-- > 0;) {
        span part = array_of(f)->spans.items[i];
        if (!is_in_zone(f, i))
            return;
        if (part.kind == SPAN_UNKNOWN)
            continue;
        if (part.kind != SPAN_VALUE || term_at(s->terms, part.value)->op != TERM_SYMBOL ||
            term_has(s->terms, part.value, TERM_ORIGIN_FLAGS))
            return;
        state_writable(s, f->id)->spans.items[i] =
            (span){.start = part.start, .kind = SPAN_UNKNOWN};
    }
}

/* Whether a local array starts with tags, as a parser's stack of open brackets does. */
static bool is_stack_of_tags(const array_folder *f)
{
    const object *o = array_of(f);
    if (f->policy->array_detail != ARRAYS_KEEP_ENDS || o->storage != STORAGE_STACK ||
        o->arrays[0].stride != 1 || o->spans.items->kind == SPAN_UNKNOWN)
        return false;
    vec_each (part, &o->spans) {
        if (part->kind == SPAN_UNKNOWN || part->kind == SPAN_ELEMENTS)
            continue;
        range values = facts_term_bounds(f->state->facts, part->value, false);
        if (part->kind != SPAN_VALUE || !values.low || values.high - values.low > TAG_SPREAD)
            return false;
    }
    return true;
}

static void fold_zone(array_folder *f)
{
    bool is_text = f->zone.stride == 1;
    bool keeps_ranges = f->policy->array_detail == ARRAYS_KEEP_RANGES || f->policy->keeps_cells;
    if (f->policy->array_detail == ARRAYS_KEEP_ENDS && !keeps_ranges && holds_pointers(f)) {
        forget_borrowed_pointers(f);
        if (f->zone.stride == f->state->world->width / 8)
            forget_stale_cells(f);
    }
    if (!is_text && f->policy->spares_owners && holds_pointers(f))
        return;
    if (is_text ? is_stack_of_tags(f) : holds_pointers(f) || keeps_ranges)
        fold_array_elements(f);
    else
        fold_array_numbers(f);
}

/* A copy of a folded array is one too, though it has never been written. */
static bool is_folded(const object *o)
{
    vec_each (part, &o->spans)
        if (part->kind == SPAN_ELEMENTS)
            return true;
    return false;
}

static void fold_array(array_folder *f)
{
    const object *o = array_of(f);
    if (o->kind != OBJECT_REGION || o->owner || !o->spans.count ||
        (f->policy->folds_words && is_word_vector(f->state, o)))
        return;
    bool is_table = f->policy->join.keeps_entries && term_is_constant(f->state->terms, o->size) &&
                    !o->has_symbolic_start;
    bool is_hot = o->array_is_written && !is_table;
    if (is_hot) {
        object *own = state_writable(f->state, f->id);
        own->array_is_written = false;
        bool may_be_table = term_is_constant(f->state->terms, own->size) && !is_stack_of_tags(f);
        own->array_heat = may_be_table ? MIN(own->array_heat + 1, HOT) : HOT;
        is_hot = own->array_heat == HOT;
    }
    if (!is_hot && !array_of(f)->has_symbolic_start && array_of(f)->array_heat < HOT &&
        !is_folded(array_of(f)))
        return;
    drop_empty_spans(f);
    for (unsigned i = 0; i < array_of(f)->array_count; i++) {
        f->zone = array_of(f)->arrays[i];
        fold_zone(f);
    }
}

void fold_arrays(state *s, const fold_policy *policy)
{
    array_folder f = {.state = s, .policy = policy};
    for (uint32_t i = 0; i < s->globals.count; i++) {
        f.id = s->globals.items[i].id;
        fold_array(&f);
    }
    for (f.id = 1; f.id < s->objects.count; f.id++)
        if (state_object(s, f.id))
            fold_array(&f);
    vec_free(&f.cursors);
}
