/* Questions about all of the program's own code, which is that of the inputs and their packages.
 * An entry's proof examines only what the entry reaches, so these tell what the rest may have done
 * before. */
#ifndef FRONT_CIL_TYPES_OWN_CODE_H
#define FRONT_CIL_TYPES_OWN_CODE_H

#include "front/cil/assembly/library.h"
#include "front/cil/types/mentions.h"

#include <string.h>

/* Goes through the classes, and starts with NULL. Returns NULL after the last. */
const cil_class *cil_next_own_class(const cil_world *world, const cil_class *after);
#define cil_each_own_class(class, world)                                                           \
    for (const cil_class *class = cil_next_own_class(world, NULL); class;                          \
         (class) = cil_next_own_class(world, class))

/* As cil_mentions_of, for all of it. */
const cil_mention *cil_own_mentions(cil_world *world, const char *name);
/* Both leave the type variables in. */
cil_method *cil_mentioned_method(cil_world *world, const cil_mention *at);
cil_field *cil_mentioned_field(cil_world *world, const cil_mention *at);

/* Whatever the type arguments are. */
bool cil_lies_below(cil_world *world, const cil_class *class, const cil_class *root);
bool cil_has_own_subclass(cil_world *world, const cil_class *root);
/* Whether the class itself has a method of this name, or one that implements an interface's. */
bool cil_declares_namesake(const cil_class *class, const char *name);

/* Whether the program constructs one, or has a default of a struct. What the class's own members
 * do counts only `with_members`. */
bool cil_makes_instances(cil_world *world, const cil_class *class, bool with_members);
/* A method outside of the class and its nested ones that calls one of its instance methods or
 * constructors, or NULL. */
const char *cil_other_user_of(cil_world *world, const cil_class *class);
/* Whether the program assigns the field, other than by a setter that it never calls. */
bool cil_assigns_field(cil_world *world, const cil_field *field);

bool cil_is_set_by_initialiser(cil_world *world, const cil_field *field);
/* Whether it is a static field in which the compiler keeps the delegate of a lambda. */
bool cil_caches_delegate(cil_world *world, const cil_field *field);

/* Without the interface, by which the name of an explicit implementation begins. */
static inline const char *cil_plain_name(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && dot != name ? dot + 1 : name;
}

static inline bool cil_is_own_assembly(const cil_assembly *assembly)
{
    return !assembly->is_model && !assembly->is_runtime;
}

static inline bool cil_is_own_type(const cil_type *type)
{
    return type && type->class && cil_is_own_assembly(type->class->assembly);
}

static inline bool cil_is_own_method(const cil_method *method)
{
    return method->token && cil_is_own_assembly(method->scope.assembly);
}

/* Type arguments make no difference to these two. */
static inline bool cil_is_same_field(const cil_field *a, const cil_field *b)
{
    return a == b || (a && b && a->token == b->token && a->owner->class == b->owner->class);
}

static inline bool cil_is_same_method(const cil_method *a, const cil_method *b)
{
    return a == b || (a && b && a->token == b->token && a->scope.assembly == b->scope.assembly);
}

#endif
