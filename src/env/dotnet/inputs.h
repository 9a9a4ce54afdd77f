/* Values from the caller. What is `vague` covers all real values, but need not be one. */
#ifndef ENV_DOTNET_INPUTS_H
#define ENV_DOTNET_INPUTS_H

#include "front/cil/caller.h"

managed_value dotnet_input_value(ir_builder *b, const ir_type *type, const char *name,
                                 bool is_vague);
/* An assumption that only tells verify.c that a made-up private field was read. */
#define PRIVATE_REFERENCE_NOTE "a private field refers to any object"

/* The same as dotnet_input_reference, for a reference in the caller's memory. */
ir_operand dotnet_input_field(ir_builder *b, const ir_type *type, const char *name, bool is_vague);
/* An object or a null. */
ir_operand dotnet_input_reference(ir_builder *b, const ir_type *type, const char *name,
                                  bool is_vague);

/* The caller keeps its arguments and the result, and so the native memory that they hold. Where
 * there is none, letting go of them spares the proof whatever the code has walked past. */
void dotnet_keep(ir_builder *b, managed_value value);

#endif
