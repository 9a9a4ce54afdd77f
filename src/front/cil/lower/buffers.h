/* Tells models/dotnet/Members.cs what the program does near its inline arrays and fixed buffers,
 * so that no access from one into another field is called safe. All that is emitted here drops out
 * unless the program both has such a field and uses unchecked pointers or refs. */
#ifndef FRONT_CIL_LOWER_BUFFERS_H
#define FRONT_CIL_LOWER_BUFFERS_H

#include "front/cil/lower/runtime.h"

/* The code calculates with this value, or calls this method. */
void cil_watch_operand(cil_routine *r, cil_value value);
void cil_watch_callee(cil_routine *r, const cil_method *method);
/* `to` is computed from `from`, which may be a pointer. */
void cil_watch_step(cil_routine *r, ir_operand from, ir_operand to);
/* These follow their access, which may fail by itself. */
void cil_watch_bytes(cil_routine *r, ir_operand address, ir_operand size);
void cil_watch_value(cil_routine *r, ir_operand address, const cil_type *type);
/* `base` is the address of the field's struct, or is absent. */
void cil_watch_field(cil_routine *r, const cil_field *field, ir_operand base, ir_operand address,
                     bool is_accessed);

#endif
