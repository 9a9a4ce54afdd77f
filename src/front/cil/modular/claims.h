/* Shows that a private field is never null, whatever calls have come before.
 *
 * A claim says of a field, a parameter or a result that it is never null. It holds if every method
 * that can put a value there puts one that is new, or that comes from a place with a claim. All the
 * claims that one leads to are shown together, by induction over the run of the program. */
#ifndef FRONT_CIL_MODULAR_CLAIMS_H
#define FRONT_CIL_MODULAR_CLAIMS_H

#include "front/cil/modular/prover.h"

typedef enum claim_kind {
    CLAIM_FIELD,
    CLAIM_PARAMETER,
    CLAIM_RESULT,
    CLAIM_DISCRETION, /* the constructor lets no other code see its object */
} claim_kind;

typedef struct claim {
    claim_kind kind;
    const cil_field *field;
    const cil_method *method;
    uint32_t index;
} claim;

typedef struct claims {
    cil_world *world;
    VEC(claim) all;
    unsigned sources; /* FROM_CALLER and FROM_FRAMEWORK, if a value from there has to be no null */
} claims;

/* survey.c. Whether the method upholds the claim, given those that this adds. */
bool survey_method(claims *c, cil_method *method, claim goal);

/* claims.c. Returns NULL and adds to `sources`, or returns why the field may be null. */
const char *why_field_may_be_null(cil_world *world, const cil_field *field, unsigned *sources);

/* Type arguments make no difference to these two. */
static inline bool is_same_field(const cil_field *a, const cil_field *b)
{
    return a == b || (a && b && a->token == b->token && a->owner->class == b->owner->class);
}

static inline bool is_same_method(const cil_method *a, const cil_method *b)
{
    return a == b || (a && b && a->token == b->token && a->scope.assembly == b->scope.assembly);
}

#endif
