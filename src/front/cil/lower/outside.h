/* The places where lowered code meets what is not in the assemblies: a static field that others may
 * have set, a method without a body, a model that asks for an input. Whoever plays the caller says
 * what happens there. What is `vague` covers all real values, but need not be one. */
#ifndef FRONT_CIL_LOWER_OUTSIDE_H
#define FRONT_CIL_LOWER_OUTSIDE_H

#include "front/cil/lower/runtime.h"

typedef struct cil_outside {
    cil_value (*input_value)(cil_routine *r, cil_type *type, const char *name, bool is_vague);
    void (*fill_with_input)(cil_routine *r, ir_operand address, cil_type *type, const char *name,
                            bool is_vague);
    /* Never null. */
    ir_operand (*input_object)(cil_routine *r, cil_type *type);
    /* For a method without body or model, or (`is_callback`) one that the caller supplies. */
    cil_routine *(*foreign_routine)(cil_translation *t, cil_method *method, bool is_callback);
} cil_outside;

#endif
