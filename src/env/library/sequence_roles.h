/* The roles of a library's exported functions, found from their types and a glance at their code.
 * A handle is a struct that the library passes around by pointer, or a buffer with a header in
 * front of it. */
#ifndef ENV_SEQUENCE_ROLES_H
#define ENV_SEQUENCE_ROLES_H

#include "ir/ir.h"

typedef enum role_kind {
    ROLE_RETURNS,     /* T *make(...) */
    ROLE_STORES,      /* make(T **result, ...), also if it first reads a NULL there */
    ROLE_INITIALISES, /* init(T *, ...), on memory of the caller */
    ROLE_MUTATES,     /* change(T *, ...) or change(T **, ...), which leave the object usable */
    ROLE_REPLACES,    /* T *change(T *, ...), whose result takes the object's place */
} role_kind;

typedef struct role {
    role_kind kind;
    const ir_function *function;
    uint32_t parameter; /* that holds the handle; IR_NONE if it is returned */
    uint64_t cost;      /* simple functions are tried first */
} role;

typedef VEC(role) role_list;

typedef struct handle {
    const ir_type *type;
    role_list constructors, mutators; /* cheapest first */
} handle;

/* Roles are worked out for a type when it is first asked for. */
typedef struct library_roles {
    const ir_program *program;
    VEC(handle *) handles;
} library_roles;

/* NULL if the library has no constructor for the type. */
const handle *handle_of_type(library_roles *roles, const ir_type *type);
/* The handle's type T, if the function expects to be handed one in this parameter, as a T * or
 * through a T ** that it reads. NULL if there is none. */
const ir_type *type_handed_in(const ir_program *program, const ir_function *function,
                              uint32_t parameter);
/* Whether each of the source's parameters, and the result, is one register. */
bool has_plain_signature(const ir_function *function);
bool is_pointer_to(const ir_type *pointer, const ir_type *target);
void library_roles_free(library_roles *roles);

#endif
