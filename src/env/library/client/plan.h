/* Which client is to be written. */
#ifndef ENV_LIBRARY_CLIENT_PLAN_H
#define ENV_LIBRARY_CLIENT_PLAN_H

#include "env/library/client/cast.h"
#include "search/options.h"

typedef enum client_reach {
    REACH_ALL,      /* all that the contracts allow, so that it can prove */
    REACH_ORDINARY, /* small buffers and sizes, and well-behaved callbacks */
    REACH_LARGE,    /* the same, but the subject gets sizes as large as a machine can hold */
} client_reach;

/* Which of the cast it calls, besides the entries. */
typedef enum client_calls {
    CALLS_OF_ALL_KINDS,
    CALLS_THAT_MAKE, /* the subject's objects */
    CALLS_THAT_FEED, /* those objects, and the calls that make them */
} client_calls;

/* All zeros for a proof. */
typedef struct client_stage {
    client_reach reach;
    client_calls calls;
    uint32_t most_steps; /* if set, it makes no more, and goes on from each shape of heap once */
    /* It then also ends its objects after the subject, and faults in that are the subject's. */
    bool fails_allocations;
    bool has_idle_callbacks; /* they return 0, so that no key equals another */
} client_stage;

typedef struct client_plan {
    client_stage stage;
    cast cast;
    call_list entries;       /* are called too, whether in the cast or not */
    const contract *subject; /* the one entry whose faults count, or NULL for all */
    bool takes_any_object;   /* the objects are not made, and hold guesses */
    const ir_type *zeroed; /* a struct that callers build, whose state starts at 0 in a proof too */
    const extent *needed;  /* by clause of the subject: the sizes to try for CLAUSE_NEEDED */
    const search_options *options;
    const struct interim *early; /* set only if the findings of its proof are the entry's own */
} client_plan;

static inline bool only_makes(const client_plan *plan)
{
    return plan->stage.calls != CALLS_OF_ALL_KINDS;
}

#endif
