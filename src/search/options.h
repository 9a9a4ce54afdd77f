/* What a user can set about the analysis of one entry. The command line fills it in. */
#ifndef SEARCH_OPTIONS_H
#define SEARCH_OPTIONS_H

#include "base/cores.h"
#include "base/limits.h"
#include "base/vec.h"

#include <stdbool.h>

typedef enum refinement_strategy {
    REFINE_SMALLEST, /* the smallest threshold among the candidates that refutes the path */
    REFINE_LONGEST,  /* one more than the longest list on the path */
} refinement_strategy;

typedef enum search_choice {
    SEARCH_BOTH,
    SEARCH_ABSTRACT,
    SEARCH_EXACT,
    SEARCH_PARTS, /* both, but the independent parts go first */
    SEARCH_POOLED,
} search_choice;

typedef VEC(uint8_t) instruction_marks; /* by id */

typedef struct search_options {
    unsigned checks; /* a set of enum check */
    bool malloc_never_fails;
    bool null_arguments, aliased_arguments, unsized_arguments;
    /* The fewest nodes that fold into a segment, by cost: their data are equal, one covers the
     * other, or neither does. The defaults are 2, 2 and 3; the least is 2. */
    unsigned thresholds[3];
    refinement_strategy refinement;
    search_choice searches;
    unsigned first_level; /* of precision, from 1; 0 is the same as 1 */
    limits limits;
    spare_cores *cores; /* for further processes; may be NULL */
    /* The timeout as it was set. Unlike the deadline it is the same in each run. */
    double timeout;
    /* The process ends with this entry. Freeing a large search takes long enough to overrun the
     * deadline, so once that has passed it is left undone. */
    bool ends_process;
    /* Which pictures the result should hold. */
    bool draws_traces, draws_invariants, draws_plots;
    instruction_marks *examined; /* if set, the searches mark each instruction that they run */
    /* If set, receives one line for each refinement and each turn of the searches. */
    void (*log)(void *context, const char *line);
    void *log_context;
} search_options;

#endif
