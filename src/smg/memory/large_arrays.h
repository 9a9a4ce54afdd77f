/* Writes to an array of many spans, at constant offsets, in a state that is read alone. Each is one
 * splice, so the array is neither copied after a fork nor walked. All return false if they do not
 * apply, and the write has yet to be made. */
#ifndef SMG_MEMORY_LARGE_ARRAYS_H
#define SMG_MEMORY_LARGE_ARRAYS_H

#include "smg/access.h"

bool write_to_large_array(state *s, place to, term value);
bool fill_large_array(state *s, place to, term size, span filling);
bool copy_to_large_array(state *s, place to, place from, term size);

#endif
