/* The classes of the caller's objects. */
#ifndef ENV_DOTNET_CANDIDATES_H
#define ENV_DOTNET_CANDIDATES_H

#include "front/cil/caller.h"

/* Appends the exact types that the caller's object of this type may have.
 */
void dotnet_find_candidates(ir_builder *b, const ir_type *type, managed_type_list *candidates);

#endif
