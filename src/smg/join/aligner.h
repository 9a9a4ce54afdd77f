/* The spans of two objects, while they are being lined up. align.c goes through them stretch by
 * stretch, and leaves to strings.c those that match only as strings. */
#ifndef SMG_JOIN_ALIGNER_H
#define SMG_JOIN_ALIGNER_H

#include "smg/join/joiner.h"

typedef struct aligner {
    joiner *joiner;
    terms *terms;
    const object *const *objects;
    span_list spans[2];
    piece_list pieces;
} aligner;

/* Spans first[side] up to end[side] of each side. */
typedef struct stretch {
    uint32_t first[2], end[2];
} stretch;

static inline term end_of(const aligner *a, int side, uint32_t index)
{
    const span_list *spans = &a->spans[side];
    return index + 1 < spans->count ? spans->items[index + 1].start : a->objects[side]->size;
}

/* Adds the pieces of a string that covers both sides, if both are strings and the policy allows. */
bool add_strings(aligner *a, const stretch *z);
/* Whether the side has a 0, or a known byte that the policy counts as one. */
bool has_terminator(const aligner *a, const stretch *z, int side);

#endif
