/* What code outside the program can get at, from the pointers that it is given.
 *
 * A pointer to one member of a struct reaches that member, and whatever is stored there reaches
 * whole objects. Each step keeps to `const` as the types on the way declare it: through
 * `const struct iovec *`, the vector is only read, but its buffers may be written. */
#ifndef EXEC_OUTSIDE_REACH_H
#define EXEC_OUTSIDE_REACH_H

#include "smg/access.h"

typedef struct reached_range {
    object_id object;
    int64_t start, end; /* INT64_MIN and INT64_MAX for the object's own ends */
    bool is_writable;
    bool is_direct;      /* the pointer itself leads here */
    const ir_type *type; /* of the object, if only the pointer's declaration tells it */
} reached_range;

typedef struct reached_function {
    const ir_function *function;
    object_id holder; /* the object that points to it, or 0 */
} reached_function;

/* Set `state`, and zero the rest. */
typedef struct reach {
    state *state;
    VEC(reached_range) ranges;
    VEC(reached_function) functions;
    map seen;
} reach;

/* `target` is the type that the pointer is declared to point to, or NULL. This cuts the object's
 * spans where a writable range ends, which may fork. */
void reach_from(reach *r, term pointer, const ir_type *target, bool is_writable);
/* The range's spans are those from *first up to *end. */
void reached_spans(const state *s, const reached_range *range, uint32_t *first, uint32_t *end);
void reach_free(reach *r);

#endif
