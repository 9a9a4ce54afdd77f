/* Objects from the caller. */
#ifndef ENV_DOTNET_INPUT_OBJECTS_H
#define ENV_DOTNET_INPUT_OBJECTS_H

#include "env/dotnet/emit.h"

/* Any object of this static type; never null. */
ir_operand dotnet_input_object(cil_routine *r, cil_type *type);

#endif
