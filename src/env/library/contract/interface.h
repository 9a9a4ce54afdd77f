/* All that is known about a library's interface: the evidence, the types of its objects, and the
 * contracts. It is worked out once, for all entries. */
#ifndef ENV_LIBRARY_CONTRACT_INTERFACE_H
#define ENV_LIBRARY_CONTRACT_INTERFACE_H

#include "env/library/contract/phrase.h"
#include "env/library/evidence/effects.h"
#include "env/library/evidence/flow.h"

/* A struct that only the library makes, or the characters of a string with a header before it. */
typedef struct object_type {
    const ir_type *type;
    bool has_constructor; /* a function returns a new one */
    bool has_initialiser;
    bool has_named_initialiser; /* as in `parser_init` */
    bool starts_as_null;        /* as an empty list does */
    bool is_built_by_caller;    /* it has no initialiser, but keeps state between calls */
    bool is_configured;         /* only memprove.yml makes it a type of objects */
    uint64_t initialised;       /* the members that all initialisers set, by member_bit */
} object_type;

typedef struct interface {
    ir_program *program;
    arena arena;
    flow flow;
    const effects *effects;
    VEC(object_type) objects;
    VEC(contract *) functions; /* the public ones */
    map contracts;             /* by function or record */
    const stated_contracts *stated;
    const char *mistake; /* the first one in those, with its place */
} interface;

static inline object_type *find_object_type(const interface *library, const ir_type *type)
{
    vec_each (known, &library->objects)
        if (known->type == type)
            return known;
    return NULL;
}

#endif
