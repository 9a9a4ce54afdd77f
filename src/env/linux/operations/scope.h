/* The objects that the kernel has at hand when it calls one of the module's functions: those that
 * were registered, and those on the way from them to the function. A parameter gets the innermost
 * one of its type, so that container_of and driver data lead back to the driver's own block. */
#ifndef ENV_LINUX_OPERATIONS_SCOPE_H
#define ENV_LINUX_OPERATIONS_SCOPE_H

#include "env/linux/module.h"

typedef struct known_object {
    const ir_type *type; /* what the value points to; NULL for a context, which is a `void *` */
    ir_operand value;
} known_object;

typedef struct scope {
    kernel_module *module;
    ir_builder *builder;
    VEC(known_object) objects; /* the innermost last */
} scope;

/* Whether a `void *` member of this name holds the context of the functions beside it. */
bool is_context_member(const ir_member *member);
/* The object of this type, or the context. Absent if there is none. */
ir_operand find_object(scope *s, const ir_type *type);
/* Lets an object that the kernel has made point to the objects of the scope, and to its context. */
void link_object(scope *s, ir_operand object, const ir_type *type);
/* That object, or else a new one of the kernel's that is linked so. */
ir_operand find_or_make_object(scope *s, const ir_type *type);

#endif
