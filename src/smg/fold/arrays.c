/* Picks the arrays to fold. An array that a loop writes gains a span in each round, so it must
 * fold. One that was only filled before the loop, such as a table, is better kept as it is. So
 * an array folds once it has been found written twice, or has a border that is not constant. */
#include "smg/fold/array_folder.h"

/* How often an array is found written before it folds. */
enum { HOT = 2 };

static void drop_empty_spans(array_folder *f)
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

static bool holds_pointers(const array_folder *f)
{
    const object *o = array_of(f);
    for (uint32_t i = 0; i < o->spans.count; i++)
        if (term_has(f->state->terms, o->spans.items[i].value, TERM_HAS_BASE) && is_in_zone(f, i))
            return true;
    return false;
}

static void fold_array(array_folder *f)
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
            fold_array_elements(f);
        else
            fold_array_numbers(f);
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
        if (s->objects.items[f.id])
            fold_array(&f);
    vec_free(&f.cursors);
}
