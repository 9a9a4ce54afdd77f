/* Runs the searches on one harness: a function without parameters that calls the code. */
#ifndef SEARCH_VERIFY_H
#define SEARCH_VERIFY_H

#include "base/map.h"
#include "ir/ir.h"
#include "search/options.h"
#include "search/result.h"

typedef struct verify_request {
    const ir_program *program; /* finished */
    const ir_function *harness;
    const char *name;
    bool is_open;        /* unknown callers ran before, so writable globals hold anything */
    bool only_confirms;  /* run the exact search alone */
    uint64_t work_limit; /* in steps, of which a second holds some ten million; 0 for the default */
    /* Findings that rest on outside memory will be set aside, so the search goes on for others. */
    bool doubts_outside;
    /* As in the executor. */
    bool has_preconditions;
    const ir_instruction *subject;
    const map *owning_stores;
    const uint8_t *parts;
    uint8_t part;
} verify_request;

/* The caller frees the result with entry_result_free. */
entry_result verify_harness(const verify_request *request, const search_options *options);

#endif
