/* What is to be verified: a harness, which is a function without parameters that calls the code
 * as its users may. src/env/ makes one for main, for a library's function or for a driver. */
#ifndef SEARCH_REQUEST_H
#define SEARCH_REQUEST_H

#include "ir/ir.h"

typedef struct verify_request {
    const ir_program *program; /* finished */
    const ir_function *harness;
    const char *name;
    bool is_open;        /* unknown callers ran before, so writable globals hold anything */
    bool only_confirms;  /* run the exact search alone */
    bool only_proves;    /* another run will look for errors, so stop when no proof is in sight */
    uint64_t work_limit; /* in steps, of which a second holds some ten million; 0 for the default */
    /* With only_confirms: the share of its time, in percent, for which it goes on although it
     * reaches no new code, since new states may matter as much. */
    unsigned least_share;
    /* Findings that rest on outside memory will be set aside, so the search goes on for others. */
    bool doubts_outside;
    /* As in the executor. */
    bool has_preconditions;
    const ir_function *subject;
    const struct ir_parts *parts;
    uint8_t part;
    uint32_t part_count;
} verify_request;

#endif
