/* Finds what the users of a library see of it, and how its own tests and examples use that. See
 * "Entries" in docs/libraries.md. */
#ifndef PROJECT_INTERFACE_INTERFACE_H
#define PROJECT_INTERFACE_INTERFACE_H

#include "project/config/config.h"
#include "project/plan.h"

/* For a program that the request has loaded as a library: sets `is_public` of functions and
 * records, `header`, `public_headers`, `counted_by` and what ir/observed.h describes. `source_root`
 * may be NULL. */
void find_interface(ir_program *program, const program_plan *plan, const load_request *request,
                    const config *config, const char *source_root);

#endif
