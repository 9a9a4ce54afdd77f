/* Reading and writing the contents of a region. The caller has checked the bounds. Offsets and
 * sizes may be symbolic; any of these may then fork, which it does before it changes anything. */
#ifndef SMG_ACCESS_H
#define SMG_ACCESS_H

#include "smg/choice.h"

typedef struct place {
    object_id object;
    term offset;
} place;

/* `size` is 1 to 8 bytes. */
term memory_read(state *s, place from, unsigned size);
void memory_write(state *s, place to, term value);
/* Makes the range one span of this kind. */
void memory_fill(state *s, place to, term size, span filling);
void memory_copy(state *s, place to, place from, term size);
/* As memprove_skip_nonzero says, but in bytes. Sets *is_uninitialised if it saw such bytes. */
term memory_skip_nonzero(state *s, place from, term limit, unsigned unit, bool *is_uninitialised);

/* Notes that the state loses this value, which may have been the last pointer to a block. */
void memory_drop(state *s, term value);
/* Frees the object, or ends its scope. */
void memory_kill(state *s, object_id id);
/* Notes that the program indexes the object here. `count` is 0 if it is unknown. */
void memory_note_array(state *s, place at, uint64_t stride, uint64_t count);

/* For the rest of the graph's code */

/* The span that holds the byte at this offset. */
uint32_t span_locate(state *s, place at);
/* Makes a span start at the offset, and returns its index. It looks from span `first` on. */
uint32_t span_cut(state *s, place at, uint32_t first);
/* The part of a span from `offset` on, and the part before it. The first must not be of elements,
 * and `distance` is the offset's distance from its start, or negative if that is not constant. */
void span_split(state *s, span *before, span *after, term offset, int64_t distance);
/* The bytes of a value or a fill, from a constant distance on. */
term span_bytes(terms *table, const span *part, uint64_t distance, unsigned size);
/* Gives unknown bytes a name, so that they read alike wherever they are copied. */
void span_name(state *s, object_id id, uint32_t index);
term span_named_bytes(terms *table, const span *part, term offset, unsigned size);
/* The value at a constant offset if it is known without a change to the state, else 0. */
term object_peek(terms *table, const object *o, int64_t offset, unsigned size);

/* guarded.c: a symbolic offset without a fork. They return 0 or false where that cannot be had. */
term read_guarded(state *s, place from, unsigned size);
bool write_guarded(state *s, place to, term value);

#endif
