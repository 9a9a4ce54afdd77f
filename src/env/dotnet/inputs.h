/* Values from the caller. What is `vague` covers all real values, but need not be one. */
#ifndef ENV_DOTNET_INPUTS_H
#define ENV_DOTNET_INPUTS_H

#include "env/dotnet/emit.h"

cil_value dotnet_input_value(cil_routine *r, cil_type *type, const char *name, bool is_vague);
void dotnet_fill_with_input(cil_routine *r, ir_operand address, cil_type *type, const char *name,
                            bool is_vague);
/* The fields that the type itself declares. A name is given only for a struct. */
void dotnet_fill_fields(cil_routine *r, ir_operand base, cil_type *type, const char *name,
                        bool is_vague);
void dotnet_fill_bytes(cil_routine *r, ir_operand address, uint32_t size);

#endif
