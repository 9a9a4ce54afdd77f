/* References from the caller. One that is `vague` covers all real values, but need not be one. */
#ifndef ENV_DOTNET_MARKERS_H
#define ENV_DOTNET_MARKERS_H

#include "env/dotnet/emit.h"

/* What such a reference holds in memory until it is read. */
ir_operand dotnet_marker(cil_routine *r, cil_type *type, bool is_vague);
/* An object or a null. */
ir_operand dotnet_input_reference(cil_routine *r, cil_type *type, const char *name, bool is_vague);
/* The block is the caller's object of this static type, or (with NULL) a part of such an object. */
void dotnet_allow_forgetting(cil_routine *r, ir_operand block, cil_type *type);

#endif
