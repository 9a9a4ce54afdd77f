/* Single spans: their bytes, how one splits in two, and which one holds an offset. Reads,
 * writes, joins and folding are all made of these steps. */
#ifndef SMG_MEMORY_SPANS_H
#define SMG_MEMORY_SPANS_H

#include "smg/choice.h"

typedef struct place {
    object_id object;
    term offset;
} place;

static inline place place_shifted(const state *s, place at, term distance)
{
    return (place){at.object, term_add(s->terms, at.offset, distance)};
}

/* spans.c: these never fork */

/* The bytes of a value or a fill, from a constant distance on. */
term span_bytes(terms *table, const span *part, uint64_t distance, unsigned size);
/* The value at a constant offset if it is known without a change to the state, else 0. */
term object_peek(terms *table, const object *o, int64_t offset, unsigned size);
/* The part of a span from `offset` on, and the part before it. The first must not be of elements,
 * and `distance` is the offset's distance from its start, or negative if that is not constant. */
void span_split(state *s, span *before, span *after, term offset, int64_t distance);
/* Adds a span after the one of this index. */
void span_insert_after(state *s, object_id id, uint32_t index, span part);
/* Gives unknown bytes a name, so that they read alike wherever they are copied. */
void span_name(state *s, object_id id, uint32_t index);
term span_named_bytes(terms *table, const span *part, term offset, unsigned size);
/* Adds to the path's conditions that this span of named bytes has no element that is 0. */
void span_record_nonzero(state *s, const object *o, uint32_t index);

/* locate.c: these may */

/* The span that holds the byte at this offset. */
uint32_t span_locate(state *s, place at);
/* Makes a span start at the offset, and returns its index. It looks from span `first` on. */
uint32_t span_cut(state *s, place at, uint32_t first);
/* Cuts at both ends of one cell, and gives the spans between. */
void span_cut_cell(state *s, place at, unsigned size, uint32_t *first, uint32_t *end);
/* The offset, as a constant if it has one value, or a few that index the words of a struct. */
term narrow_offset(state *s, place at, unsigned size);

#endif
