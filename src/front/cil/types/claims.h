/* Shows that a field is never null, whatever calls have come before.
 *
 * A claim says of a field, a parameter, a result or the elements of a type that it is never null.
 * It holds if every method that can put a value there puts one that is new, or that comes from a
 * place with a claim. All the claims that one leads to are shown together, by induction over the
 * run of the program. */
#ifndef FRONT_CIL_TYPES_CLAIMS_H
#define FRONT_CIL_TYPES_CLAIMS_H

#include "front/cil/types/leavings.h"
#include "front/cil/types/own_code.h"

typedef enum claim_kind {
    CLAIM_FIELD,
    CLAIM_PARAMETER,
    CLAIM_RESULT,
    CLAIM_ELEMENT,    /* of every plain collection; see leavings.h */
    CLAIM_DISCRETION, /* the constructor lets no other code see its object */
} claim_kind;

typedef struct claim {
    claim_kind kind;
    const cil_field *field;
    const cil_method *method;
    uint32_t index;
    const cil_type *element;
} claim;

typedef struct claims {
    cil_world *world;
    VEC(claim) all;
    unsigned sources; /* FROM_CALLER and FROM_FRAMEWORK, if a value from there has to be no null */
} claims;

/* survey.c. Whether the method upholds the claim, given those that this adds. */
bool cil_survey_method(claims *c, cil_method *method, claim goal);
/* fillers.c. A method that does not uphold the claim about elements, or NULL. */
const cil_method *cil_find_null_filler(claims *c, const cil_type *element);

#endif
