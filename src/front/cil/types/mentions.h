/* Where an assembly's code uses a field or a method of some name. The index is made on first use,
 * and spares each question about a class a pass over all code. */
#ifndef FRONT_CIL_TYPES_MENTIONS_H
#define FRONT_CIL_TYPES_MENTIONS_H

#include "front/cil/assembly/opcodes.h"
#include "front/cil/types/types.h"

typedef struct cil_mention {
    uint32_t method, member; /* tokens */
    cil_operation operation;
    uint32_t next_offset;
    const cil_class *user;
    uint32_t function; /* the token of an ldftn or ldvirtftn just before, else 0 */
    const struct cil_mention *next;
} cil_mention;

/* The name under which initobj and newarr mention their types. */
#define CIL_DEFAULT "default(T)"

/* The name under which each call of a generic method, or of one of a generic class, is mentioned
 * again. */
#define CIL_GENERIC_CALL "call<T>"

/* The first of a list, or NULL. The members may be of any class. */
const cil_mention *cil_mentions_of(cil_world *world, const cil_assembly *assembly,
                                   const char *name);

#endif
