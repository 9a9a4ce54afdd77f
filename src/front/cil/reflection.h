/* All that the code which plays a caller may ask about the assemblies, beyond the types and methods
 * of types/types.h. It never sees a token, a table or an instruction. */
#ifndef FRONT_CIL_REFLECTION_H
#define FRONT_CIL_REFLECTION_H

#include "front/cil/types/types.h"

/* types/entries.c */
typedef struct cil_entry_facts {
    const char *class_name, *method_name;
    bool is_main, is_public, is_in_public_class;
} cil_entry_facts;

cil_entry_facts cil_describe_entry(const cil_library *library, uint32_t entry);
/* Both are about the classes that have an entry. */
bool cil_has_main(const cil_library *library);
bool cil_has_public_class(const cil_library *library);

typedef struct cil_type_parameter {
    cil_world *world;
    cil_type **argument; /* where the choice goes */
    bool needs_class, needs_struct;
    const cil_scope *scope;
    uint32_t row;
} cil_type_parameter;

/* The entry's method, with the type arguments that `choose` picks, one after another. */
cil_method *cil_entry_method(cil_world *world, uint32_t entry,
                             void (*choose)(const cil_type_parameter *parameter));
/* The first constraint that the parameter's present argument does not meet, or NULL. */
cil_type *cil_unmet_constraint(const cil_type_parameter *parameter);

/* types/classes.c. All but the first need a type that has a class. */
bool cil_is_modelled(const cil_type *type);
/* Whether it is in the input that defines System.Object. */
bool cil_is_in_framework(const cil_world *world, const cil_type *type);
/* Whether other assemblies can name it. */
bool cil_is_public_type(const cil_type *type);
const char *cil_class_name(const cil_type *type);
/* Whether its fields may overlap, or leave some of its bytes out. */
bool cil_has_manual_layout(const cil_type *type);
bool cil_declares_method(const cil_type *type, const char *name);
/* The method of this name that the type's model declares, or NULL. */
cil_method *cil_model_method(cil_world *world, cil_type *type, const char *name);
/* Yields the constructors one by one, and then NULL. *position begins at 0. */
cil_method *cil_next_constructor(cil_world *world, cil_type *type, uint32_t *position);
/* The inputs' classes that derive from it and can have objects. If there are more than a few, the
 * list is empty, and a class gets has_many_subclasses. */
type_list cil_subclasses(cil_world *world, cil_type *root);
/* Whether outside code cannot give the field any value that it likes. */
bool cil_is_private_state(const cil_field *field);

/* types/glance.c */

/* Whether it has no loop, and calls only such constructors and the methods of exceptions. */
bool cil_is_simple_constructor(cil_world *world, const cil_method *constructor);
/* An iterator only creates an object of the compiler's, which has the code that the user wrote. */
bool cil_is_iterator(cil_world *world, const cil_method *method);

#endif
