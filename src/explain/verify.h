/* Verifies one harness and returns the result in the programmer's terms. It listens to the
 * searches, and turns the faults and states that they yield into findings, traces and pictures. */
#ifndef EXPLAIN_VERIFY_H
#define EXPLAIN_VERIFY_H

#include "explain/result.h"
#include "search/options.h"
#include "search/request.h"

/* Is told of the result so far, in case the process gets no further. It may keep nothing of it. */
typedef struct interim {
    void (*tell)(void *context, const entry_result *so_far);
    void *context;
} interim;

/* The caller frees the result with entry_result_free. */
entry_result verify_harness(const verify_request *request, const search_options *options);
/* The same, and tells of each new finding as soon as it is confirmed. `early` may be NULL. */
entry_result verify_and_tell(const verify_request *request, const search_options *options,
                             const interim *early);

#endif
