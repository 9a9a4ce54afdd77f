/* What the client does about the arrays and objects inside an instance, which can change without a
 * call on it. */
#ifndef ENV_DOTNET_CONTENTS_H
#define ENV_DOTNET_CONTENTS_H

#include "front/cil/caller.h"

/* After a call, for one of its arguments or its result. If the instance shares it, the caller can
 * change it at any time, so a proof gets the condition that it does not. */
void dotnet_note_sharing(ir_builder *b, ir_operand instance, const managed_method *method,
                         managed_value value, bool is_result);
/* Of the array in this field, for which managed_can_forget holds. That is done in place, so
 * whatever else refers to the array sees the same. */
void dotnet_forget_elements(ir_builder *b, ir_operand field, const ir_type *element);

#endif
