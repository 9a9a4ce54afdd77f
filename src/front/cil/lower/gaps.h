/* A search plays one caller, with one choice of type arguments, and takes what it finds in the
 * caller's objects for the caller's work. Where that may leave out some of the program's own
 * behaviour, the path notes a gap (MANAGED_GAP). Its findings stand, but a proof does not count. */
#ifndef FRONT_CIL_LOWER_GAPS_H
#define FRONT_CIL_LOWER_GAPS_H

#include "front/cil/lower/runtime.h"
#include "front/cil/types/gifts.h"

/* gaps.c */
void cil_note_gap(cil_routine *r, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Before the field is read at this address, which is absent for a struct in registers. */
void cil_watch_open_field(cil_routine *r, const cil_field *field, ir_operand address);
/* After it, with no value if its address is taken. */
void cil_watch_open_value(cil_routine *r, const cil_field *field, const cil_value *value);
/* The bit that says whether the object, which is not null, has a method of the program's that the
 * framework may call. With NULL for its type, that is one by which it compares. */
ir_operand cil_test_for_callback(cil_routine *r, ir_operand object, cil_type *as);
/* Before a call, which may run what the program has left with a class of the framework. */
void cil_watch_keepers(cil_routine *r, const cil_method *callee);
/* The entry has returned, perhaps with code that only its caller will run. */
void cil_watch_result(cil_routine *r, const cil_method *entry);
/* r->method has no model, and these are its arguments. */
void cil_watch_gifts(cil_routine *r, const cil_value *arguments);

/* generics.c */
void cil_choose_types(cil_translation *t, type_list arguments);
/* Before the current instruction. */
void cil_watch_type_arguments(cil_routine *r);

#endif
