/* Memory that the caller has filled. What is `vague` covers all real values, but need not be one.
 */
#ifndef ENV_DOTNET_FIELDS_H
#define ENV_DOTNET_FIELDS_H

#include "env/emit.h"
#include "front/cil/services.h"

/* A model whose fields have an invariant sets them in a method of this name. */
#define INPUT_HOOK "BecomeInput"

/* Of a type that has a size, and is neither a struct nor a reference. */
ir_operand dotnet_input_scalar(ir_builder *b, const ir_type *type, const char *name, bool is_vague);
void dotnet_fill_with_input(ir_builder *b, ir_operand address, const ir_type *type,
                            const char *name, bool is_vague);
/* The fields that the type itself declares. A name is given only for a struct. */
void dotnet_fill_fields(ir_builder *b, ir_operand base, const ir_type *type, const char *name,
                        bool is_vague);

#endif
