/* What a write notes on the side: the pointers that it overwrites, and that it went to an array. */
#ifndef SMG_MEMORY_NOTES_H
#define SMG_MEMORY_NOTES_H

#include "smg/access.h"

/* drops.c: the spans from `first` up to `end` are about to go. */
void drop_spans(state *s, object_id id, uint32_t first, uint32_t end);
/* array_zones.c */
void note_write(state *s, place at, term size);

#endif
