/* Adding or removing a ghost moves the registers of all frames. */
#include "smg/ghosts.h"

void ghost_set(state *s, uint32_t index, ghost g)
{
    term *parts = s->values.items + (size_t)index * TERMS_IN_GHOST;
    parts[0] = g.base;
    parts[1] = g.topic;
    parts[2] = g.value;
}

void ghost_add(state *s, ghost g)
{
    uint32_t end = s->frames.items->first_value;
    for (unsigned i = 0; i < TERMS_IN_GHOST; i++)
        vec_insert(&s->values, end, 0);
    vec_each (f, &s->frames)
        f->first_value += TERMS_IN_GHOST;
    ghost_set(s, end / TERMS_IN_GHOST, g);
}

void ghost_remove(state *s, uint32_t index)
{
    uint32_t first = index * TERMS_IN_GHOST;
    vec_remove(&s->values, first, TERMS_IN_GHOST);
    vec_each (f, &s->frames)
        f->first_value -= TERMS_IN_GHOST;
}

uint32_t ghost_find(const state *s, object_id id, term topic)
{
    uint32_t index = 0;
    while (index < ghost_count(s) &&
           (ghost_at(s, index).topic != topic || ghost_object(s, index) != id))
        index++;
    return index;
}
