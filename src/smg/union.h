/* Merges two exact states of one shape into one whose values are guarded. Nothing is lost. */
#ifndef SMG_UNION_H
#define SMG_UNION_H

#include "smg/state.h"

/* Both states stand at one place, and descend from one that had these facts and conditions.
 * On success `s` holds the executions of both. */
bool state_unite(state *s, state *other, facts *common_facts, event *common_conditions);

#endif
