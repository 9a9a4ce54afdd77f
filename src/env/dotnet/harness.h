/* Writes the program of one entry. */
#ifndef ENV_DOTNET_HARNESS_H
#define ENV_DOTNET_HARNESS_H

#include "env/dotnet/plan.h"

/* Like dotnet_lower_entry, for a plan of which the options, the source and `reached` are set. */
const ir_function *dotnet_write_program(cil_library *library, uint32_t entry, dotnet_plan *plan,
                                        ir_program *program);

#endif
