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

typedef struct client_plan {
    client_reach reach;
    cast cast;
    call_list entries;       /* are called too, whether in the cast or not */
    const contract *subject; /* the one entry whose faults count, or NULL for all */
    bool only_makes;         /* of the cast, it calls only what makes the subject's objects */
    bool also_feeds;         /* and what feeds those */
    uint32_t most_steps;   /* if set, it makes no more, and goes on from each shape of heap once */
    bool ends_objects;     /* after the subject; faults in that are the subject's */
    bool takes_any_object; /* the objects are not made, and hold guesses */
    const extent *needed;  /* by clause of the subject: the sizes to try for CLAUSE_NEEDED */
    const search_options *options;
} client_plan;

#endif
