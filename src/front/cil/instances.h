/* How the instances of a class or struct come about and change, for a caller that builds them in
 * the place of making up their private fields. All types here are exact: a subclass is another. */
#ifndef FRONT_CIL_INSTANCES_H
#define FRONT_CIL_INSTANCES_H

#include "front/cil/caller.h"

typedef struct managed_operation {
    const managed_method *method;
    bool is_public; /* else only other code of the assemblies, or a subclass, can call it */
} managed_operation;

typedef struct managed_operations {
    /* The constructors and methods that code outside the class calls, and that may make or change
     * an instance, or hand out a part of it. */
    const managed_operation *items;
    uint32_t count;
    const char *why_partial; /* NULL if no other code changes what is private */
    const char *other_user;  /* code of the assemblies that makes or calls instances, or NULL */
    bool lends_arrays;       /* but for the elements of arrays that managed_can_forget */
} managed_operations;

/* types/operations.c. The type is defined, or from managed_outside_type. */
managed_operations managed_operations_of(const ir_type *type);
/* Whether the other is this class, or a base class that is no part of the framework. */
bool managed_is_or_extends(const ir_type *type, const ir_type *other);
/* Whether a call of the method on such an instance runs another one. */
bool managed_overrides(const ir_type *type, const managed_method *method);
/* Whether it is an array whose elements one fill can make arbitrary. */
bool managed_can_forget(const ir_type *type);
/* Whether a value of it gives no access to anything that can change. */
bool managed_is_inert(const ir_type *type);
/* Of the property or parameter that a member stands for, else its own. */
const char *managed_source_name(const ir_type *type, uint32_t member);

#endif
