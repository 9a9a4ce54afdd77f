/* Logs each pointer that the state loses, by a store over it or by the end of the object that
 * held it. Most such losses are harmless. smg/garbage.c later finds out which one left a block
 * unreachable. */
#include "smg/memory/notes.h"

#include "smg/segment.h"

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

void drop_spans(state *s, object_id id, uint32_t first, uint32_t end)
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
