/* C#'s names for what its compiler has renamed. A lambda, a local function or an iterator becomes a
 * method such as `Shelf.<>c__DisplayClass1_0.<Pick>b__0`, and the variables that it captures become
 * fields. */
#ifndef FRONT_CIL_TYPES_SOURCE_NAMES_H
#define FRONT_CIL_TYPES_SOURCE_NAMES_H

#include "front/cil/types/types.h"

/* "Shelf.Pick (lambda)", "Shelf.Pick.Local", or "Shelf.Pick" for the body of an iterator. */
const char *cil_source_method_name(arena *arena, const cil_type *owner, const char *name);
/* The property, parameter or variable that the field stands for, else its own name. */
const char *cil_source_field_name(arena *arena, const char *name);
/* Whether its fields are the variables of a method. */
bool cil_holds_variables(const cil_type *type);
/* Whether it has no code that the user wrote, like the constructor of such a class. */
bool cil_is_plumbing(const cil_method *method);

#endif
