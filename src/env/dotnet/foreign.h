/* Calls that leave the assemblies. */
#ifndef ENV_DOTNET_FOREIGN_H
#define ENV_DOTNET_FOREIGN_H

#include "front/cil/caller.h"

/* For a method without body or model, or one that the caller supplies. */
extern const managed_writer dotnet_foreign_method;

#endif
