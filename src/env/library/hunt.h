/* The runs of a client that only look for errors. */
#ifndef ENV_LIBRARY_HUNT_H
#define ENV_LIBRARY_HUNT_H

#include "env/client/runs.h"
#include "env/library/client/plan.h"

/* Adds the confirmed findings in the plan's subject to the result, which is then unsafe. */
void hunt_errors(interface *library, client_plan plan, entry_result *result, const interim *early);

#endif
