/* Objects from the caller. */
#ifndef ENV_DOTNET_INPUT_OBJECTS_H
#define ENV_DOTNET_INPUT_OBJECTS_H

#include "ir/build.h"

/* Any object of this static type; never null. */
ir_operand dotnet_input_object(ir_builder *b, const ir_type *type);
/* The same for an argument of the entry, which the caller may have used before. */
ir_operand dotnet_argument_object(ir_builder *b, const ir_type *type, bool is_receiver);

#endif
