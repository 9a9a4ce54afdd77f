/* Verifies one harness and returns the result in the programmer's terms. It listens to the
 * searches, and turns the faults and states that they yield into findings, traces and pictures. */
#ifndef EXPLAIN_VERIFY_H
#define EXPLAIN_VERIFY_H

#include "explain/result.h"
#include "search/options.h"
#include "search/request.h"

/* The caller frees the result with entry_result_free. */
entry_result verify_harness(const verify_request *request, const search_options *options);

#endif
