/* The questions about classes and methods that only the making of a caller raises. */
#ifndef FRONT_CIL_TYPES_CLASSES_H
#define FRONT_CIL_TYPES_CLASSES_H

#include "front/cil/types/types.h"

/* entries.c: the entry's method, with type arguments that meet its constraints. */
cil_method *cil_entry_method(cil_world *world, uint32_t entry);
/* The same for any method of a class, and of a type whose arguments are chosen. */
cil_method *cil_some_instance(cil_world *world, const cil_class *class, uint32_t token);
cil_method *cil_some_method(cil_world *world, cil_type *owner, uint32_t token);

/* The entry's method for all type arguments at once, which are parameters. */
cil_method *cil_general_entry(cil_world *world, uint32_t entry);
/* The same with unbound parameters. */
cil_type *cil_general_type(cil_world *world, const cil_class *class);
cil_method *cil_general_method(cil_world *world, cil_type *owner, uint32_t token);

/* classes.c. All need a type that has a class. */
bool cil_has_model_method(const cil_type *type, const char *name);
/* The method of this name that the type's model declares, which must exist. */
cil_method *cil_model_method(cil_world *world, cil_type *type, const char *name);
/* The inputs' classes that derive from it and can have objects. If there are more than a few, the
 * list is empty, and a class gets has_many_subclasses. */
type_list cil_subclasses(cil_world *world, cil_type *root);
/* A class below one of the program's types that has its own method of this name, but is not among
 * cil_subclasses; or NULL. */
const cil_class *cil_unlisted_override(cil_world *world, cil_type *root, const char *name);
/* Whether outside code cannot give the field any value that it likes. */
bool cil_is_private_state(const cil_field *field);
/* The same, or its class is hidden. */
bool cil_is_own_state(const cil_world *world, const cil_field *field);
/* Whether callers, or their subclasses, can name a member with these flags. Without a public class,
 * all classes count as public. */
bool cil_is_visible(const cil_world *world, const cil_type *owner, uint32_t flags);

/* glance.c. For the first, see reflection.h. */
bool cil_is_iterator(cil_world *world, const cil_method *method);
bool cil_may_return_own_delegate(cil_world *world, const cil_method *method);

#endif
