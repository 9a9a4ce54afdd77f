/* Ghosts are values that a search keeps in a state for its own use. They stand before the registers
 * of the first frame, so joins relate their numbers to the program's, and their addresses follow
 * the objects. No instruction sees them. A search with summaries has ghosts of another kind (see
 * smg/footprint.h), and cannot use these.
 *
 * They come in threes: the address of an object, a term that says what is noted, and a value. */
#ifndef SMG_GHOSTS_H
#define SMG_GHOSTS_H

#include "smg/state.h"

typedef struct ghost {
    term base, topic, value;
} ghost;

enum { TERMS_IN_GHOST = 3 };

static inline uint32_t ghost_count(const state *s)
{
    return s->frames.items->first_value / TERMS_IN_GHOST;
}

static inline ghost ghost_at(const state *s, uint32_t index)
{
    const term *parts = s->values.items + (size_t)index * TERMS_IN_GHOST;
    return (ghost){parts[0], parts[1], parts[2]};
}

static inline object_id ghost_object(const state *s, uint32_t index)
{
    return term_at(s->terms, ghost_at(s, index).base)->object;
}

void ghost_set(state *s, uint32_t index, ghost g);
void ghost_add(state *s, ghost g);
/* Those after it move down. */
void ghost_remove(state *s, uint32_t index);
/* The first ghost about this object and topic, or ghost_count. */
uint32_t ghost_find(const state *s, object_id id, term topic);

#endif
