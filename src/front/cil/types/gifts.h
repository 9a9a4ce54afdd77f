/* What the framework may do with the program's objects and delegates that it is given: call them,
 * at once or in a later call. A StreamWriter that is made on a stream of the program's runs that
 * stream's Write whenever it is flushed. */
#ifndef FRONT_CIL_TYPES_GIFTS_H
#define FRONT_CIL_TYPES_GIFTS_H

#include "front/cil/types/types.h"

typedef struct cil_gift {
    cil_type *as; /* the type by which the framework knows it; NULL for a type argument */
    bool is_only_compared, is_converted;
} cil_gift;

/* The name is that of a virtual method of the gift. */
bool cil_may_be_called(cil_world *world, const char *name, cil_gift how);
/* Whether an object of exactly this type has such a method of the program's. */
bool cil_has_callback(cil_world *world, cil_type *type, cil_gift how);

/* Whether it is a collection that compares the values of its first type argument. */
bool cil_compares_keys(const cil_type *type);

/* The program gives objects of the type `kept` to a method that may store them in a `holder`. */
typedef struct cil_keeper {
    cil_type *holder, *kept; /* both have their type variables in */
    bool is_static;          /* no object is needed to get at them, as after Console.SetOut */
    const struct cil_keeper *next;
} cil_keeper;

/* The first of a list, or NULL. */
const cil_keeper *cil_keepers(cil_world *world);
/* Whether a method of this type of the framework's may call what the keeper holds. */
bool cil_may_lead_to_keeper(cil_world *world, const cil_type *type, const cil_keeper *keeper);

#endif
