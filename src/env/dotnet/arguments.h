/* The arguments with which an entry is called. */
#ifndef ENV_DOTNET_ARGUMENTS_H
#define ENV_DOTNET_ARGUMENTS_H

#include "env/dotnet/emit.h"

/* The bits of the harness's variant. */
enum { WITH_NULLS = 1, WITH_ALIASES = 2 };

/* `r` is the harness of r->method, and `arguments` holds those before this index. An exception from
 * a constructor goes to the block r->ending. */
cil_value dotnet_argument(cil_routine *r, const cil_value *arguments, uint32_t index);

#endif
