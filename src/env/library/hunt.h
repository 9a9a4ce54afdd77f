/* The runs of a client that only look for errors. */
#ifndef ENV_LIBRARY_HUNT_H
#define ENV_LIBRARY_HUNT_H

#include "env/library/client/plan.h"
#include "explain/result.h"

/* Is told of the findings so far before each further run, in case the process is ended in that. */
typedef struct interim {
    void (*tell)(void *context, const entry_result *so_far);
    void *context;
} interim;

/* Adds the confirmed findings in the plan's subject to the result, which is then unsafe. */
void hunt_errors(interface *library, client_plan plan, entry_result *result, const interim *early);

#endif
