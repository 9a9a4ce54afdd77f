/* Objects are numbered as a walk from the roots meets them. */
#include "smg/fingerprint.h"

typedef struct walk {
    const state *state;
    uint64_t hash;
    map numbers;
    VEC(object_id) met;
} walk;

static void add_number(walk *w, term t)
{
    const terms *table = w->state->terms;
    w->hash = hash_mix(w->hash, t && term_is_constant(table, t) ? term_at(table, t)->value + 1 : 0);
}

static void add_value(walk *w, term t)
{
    address a;
    if (!t || !term_address(w->state->terms, t, &a)) {
        add_number(w, t);
        return;
    }
    if (!is_static(a.object) && !map_get(&w->numbers, a.object)) {
        vec_push(&w->met, a.object);
        map_put(&w->numbers, a.object, w->met.count);
    }
    w->hash = hash_mix(w->hash, ~(is_static(a.object) ? a.object : map_get(&w->numbers, a.object)));
    add_number(w, a.offset);
}

static void add_object(walk *w, const object *o)
{
    w->hash = hash_mix(w->hash, o->flags);
    add_number(w, o->size);
    vec_each (part, &o->spans) {
        add_number(w, part->start);
        add_value(w, part->value);
    }
}

uint64_t state_fingerprint(const state *s)
{
    walk w = {.state = s};
    vec_each (value, &s->values)
        add_value(&w, *value);
    vec_each (global, &s->globals)
        add_object(&w, state_object(s, global->id));
    for (uint32_t i = 0; i < w.met.count; i++)
        add_object(&w, state_object(s, w.met.items[i]));
    s->world->work += w.met.count;
    map_free(&w.numbers);
    vec_free(&w.met);
    return w.hash;
}
