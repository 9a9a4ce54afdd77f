/* The checks that no block of the pool has leaked. They abandon the state if they fail, and may
 * learn from that. */
#ifndef SMG_POOL_OWNERS_H
#define SMG_POOL_OWNERS_H

#include "smg/pool/links.h"

/* Checks that the owning links still form no cycle, and forgets the order ghosts. */
void pool_check_cycles(pool *p, state *s);
/* Checks that each block has an owner, or that a variable leads to it through objects that stay in
 * the graph. Those are marked by id, or are all if `stays` is NULL. */
void pool_check_owners(pool *p, state *s, const link_list *links, const uint8_t *stays);
void ownership_free(ownership *known);
/* For the next start of the search, unless the role is known to own. */
void pool_learn_to_borrow(pool *p, uint64_t role);
/* Whether the first object is known to have owned the second, directly or not, or is the same. */
bool pool_was_above(const state *s, object_id upper, object_id lower);

#endif
