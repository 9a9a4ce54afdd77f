/* The classes of the caller's objects. */
#ifndef ENV_DOTNET_CANDIDATES_H
#define ENV_DOTNET_CANDIDATES_H

#include "front/cil/lower/routine.h"

/* Appends the exact types that the caller's object of this type may have. */
void dotnet_find_candidates(cil_translation *t, cil_type *type, type_vector *candidates);

#endif
