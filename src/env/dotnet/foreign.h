/* Calls that leave the assemblies. */
#ifndef ENV_DOTNET_FOREIGN_H
#define ENV_DOTNET_FOREIGN_H

#include "env/dotnet/emit.h"

/* For a method without body or model, or (`is_callback`) one that the caller supplies. */
cil_routine *dotnet_foreign_routine(cil_translation *t, cil_method *method, bool is_callback);

#endif
