/* Which members of a library's structs own a block: those in which the library stores the results
 * of allocations, and nothing else but NULL and the member's own earlier value. Replacing the only
 * pointer in such a member leaks, even though the struct came from the caller. */
#ifndef ENV_OWNERSHIP_H
#define ENV_OWNERSHIP_H

#include "base/map.h"
#include "ir/ir.h"

/* The stores to such members: 1 by instruction id. The caller frees the map. */
map find_owning_stores(const ir_program *program);

#endif
