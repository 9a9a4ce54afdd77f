/* Access at a symbolic offset without a fork. Reading t[i] from the table {5, 6, 7} could fork
 * three ways, but gives one guarded value: `i < 1 ? 5 : i < 2 ? 6 : 7`. That needs an object
 * whose spans start at constants. A guarded value never holds the address of a block, because
 * which blocks are reachable must not depend on a guard. */
#ifndef SMG_MEMORY_GUARDED_H
#define SMG_MEMORY_GUARDED_H

#include "smg/memory/spans.h"

/* The offsets first, first + step, ... up to last. */
typedef struct positions {
    int64_t first, last, step;
} positions;

/* Where an access of this size may start. False if the object's spans do not allow guards. */
bool possible_positions(state *s, place at, unsigned size, positions *p);
bool may_be_guarded(const state *s, term value);
/* 0 if no guarded value can be had. */
term read_guarded(state *s, place from, unsigned size);

#endif
