/* State merging for the exact search. After `x = c ? 1 : 2` written as two branches, two states
 * differ only in x and in their conditions. Their union is one state in which x is the guarded
 * value `c ? 1 : 2`. Unlike a join it loses nothing, so it needs both graphs to have the same
 * shape. */
#ifndef SMG_UNION_H
#define SMG_UNION_H

#include "smg/state.h"

/* Both states stand at one place, and descend from one that had these facts and conditions.
 * On success `s` holds the executions of both. */
bool state_unite(state *s, state *other, facts *common_facts, event *common_conditions);

#endif
