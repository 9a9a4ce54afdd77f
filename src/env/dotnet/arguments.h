/* The arguments with which an entry is called. */
#ifndef ENV_DOTNET_ARGUMENTS_H
#define ENV_DOTNET_ARGUMENTS_H

#include "front/cil/caller.h"

/* The bits of the harness's variant. */
enum { WITH_NULLS = 1, WITH_ALIASES = 2, AT_MAIN = 4 };

/* `arguments` holds those before this index. */
managed_value dotnet_argument(const managed_task *harness, const managed_value *arguments,
                              uint32_t index);

#endif
