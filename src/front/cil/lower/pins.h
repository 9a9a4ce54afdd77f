/* Tells models/dotnet/Pins.cs where `fixed` pins an object and lets it go, and which unmanaged
 * pointers are left at that moment. Objects never move here, so a stale pointer would work. The
 * model is also shown each number that may be a pointer, to notice those that nothing pins. */
#ifndef FRONT_CIL_LOWER_PINS_H
#define FRONT_CIL_LOWER_PINS_H

#include "front/cil/lower/body.h"

/* `locals` is the signature of the method's locals. */
void cil_start_pins(cil_routine *r, bytes locals);
/* The value is about to be assigned to this variable, which may be a pinned one. */
void cil_watch_assignment(cil_routine *r, const cil_variable *variable, cil_value value);
/* The current instruction has been lowered. */
void cil_watch_stack(cil_routine *r);
/* The method is about to return this value. */
void cil_watch_return(cil_routine *r, cil_value result);
/* Comes last, and serves the exceptions that leave the method. */
void cil_finish_pins(cil_routine *r);
/* The value has been stored at this address, or with 0 in a box. */
void cil_watch_store(cil_routine *r, ir_operand address, cil_type *type, cil_value value);
/* Before an arithmetic instruction, a conversion and a call, which may disguise a pointer. */
void cil_watch_arithmetic(cil_routine *r);
void cil_watch_conversion(cil_routine *r);
void cil_watch_numbers(cil_routine *r, const cil_method *callee, const cil_value *arguments);

#endif
