/* Reading and writing the contents of a region; smg/memory/ has a file for each operation. A
 * store cuts the region's spans at both its ends, and replaces what lies between. Storing 7 in
 * a[i] of a zeroed array of int gives
 *
 *     [0: zeros] [4 * i: value 7] [4 * i + 4: zeros]
 *
 * The caller has checked the bounds. Offsets and sizes may be symbolic; any of these functions
 * may then fork on which span an offset lies in, which it does before it changes anything. */
#ifndef SMG_ACCESS_H
#define SMG_ACCESS_H

#include "smg/memory/spans.h"

/* `size` is 1 to 8 bytes. */
term memory_read(state *s, place from, unsigned size);
void memory_write(state *s, place to, term value);
/* For an exact state, and an object whose spans all start at constants: the parts, which do too,
 * cover it up to `end` from now on. It logs no drops, never forks, and changes the list. */
void memory_replace(state *s, object_id id, int64_t end, span_list *parts);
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

#endif
