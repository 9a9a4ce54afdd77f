/* What stands in the way of a proof, as plain data: an alarm, a path that cannot go on, a loop that
 * does not settle. Each search keeps its own, search/reasons.c picks the one that an unknown
 * verdict names, and explain/unknown.c words it. */
#ifndef SEARCH_CAUSE_H
#define SEARCH_CAUSE_H

#include "base/limits.h"
#include "ir/finding_kind.h"
#include "ir/ir.h"

typedef enum cause_kind {
    CAUSE_ABANDONED_PATH,    /* the detail is why the state was abandoned */
    CAUSE_ALARM,             /* an abstract state may have the fault */
    CAUSE_UNCONFIRMED_FAULT, /* a path has it; the detail, if any, is why the path is inexact */
    CAUSE_NO_INVARIANT,
    CAUSE_DROPPED_PATHS, /* too many were waiting */
    CAUSE_PATHS_LEFT,
} cause_kind;

typedef struct cause {
    cause_kind kind;
    ir_location place; /* in the program's own code */
    finding_kind fault;
    const char *detail;
} cause;

/* What the user can do about a cause. */
typedef enum remedy {
    REMEDY_SIMPLER_CODE,
    REMEDY_STATE_FACT,
    REMEDY_SMALLER_PART,
    REMEDY_RAISE_LIMIT,
    REMEDY_RAISE_LIMIT_FOR_FINDINGS, /* a proof would stay out of reach */
} remedy;

typedef struct why_unknown {
    cause cause;
    remedy remedy;
    limit_status limit; /* that was reached */
} why_unknown;

#endif
