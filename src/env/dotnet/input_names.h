/* Gives a finding's inputs the names of the entry's parameters. */
#ifndef ENV_DOTNET_INPUT_NAMES_H
#define ENV_DOTNET_INPUT_NAMES_H

#include "explain/result.h"

/* A note of the trace, followed by the name of the parameter whose value is made next, or by
 * nothing if the next inputs belong to none. */
#define ARGUMENT_STEP "the caller passes "

/* Also takes those notes out of the trace. */
void dotnet_name_inputs(finding *found, arena *arena);

#endif
