/* Objects from the caller. */
#ifndef ENV_DOTNET_INPUT_OBJECTS_H
#define ENV_DOTNET_INPUT_OBJECTS_H

#include "ir/build.h"

/* Any object of this static type; never null. */
ir_operand dotnet_input_object(ir_builder *b, const ir_type *type);

#endif
