/* Shows that a lost pointer left no garbage, without a walk over the heap. In a large exact heap
 * each block has a level, and remembers one place that points to it. The invariant is that a block
 * with a level is among the drops, or is pointed to by a root or by a block of a lower level. So
 * once no drop is left, each has a chain of falling levels to a root.
 *
 * After `all[i] = p; p = NULL` the block's chain is the array alone. After a node is appended to a
 * list of a million, it is the node before, whose level is lower. */
#ifndef SMG_ANCHORS_H
#define SMG_ANCHORS_H

#include "smg/state.h"

/* Sets the invariant up, for a state that is read alone and whose garbage was just collected. */
void anchor_all(state *s);
/* The value was stored at this offset of the holder. */
void anchor_stored(state *s, object_id holder, int64_t offset, term value);
/* Forgets the drops of dead objects, and all others if each of them has a chain. */
void anchor_drops(state *s);

#endif
