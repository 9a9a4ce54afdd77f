/* What the searches conclude about one harness: the verdict, what it rests on, and what it cost.
 * The faults behind an unsafe verdict are not here. They go to the listener of search/search.h
 * as they are found. */
#ifndef SEARCH_OUTCOME_H
#define SEARCH_OUTCOME_H

#include "base/vec.h"
#include "search/cause.h"

#include <stdbool.h>

/* The values are the exit codes. */
typedef enum verdict { VERDICT_SAFE, VERDICT_UNSAFE, VERDICT_UNKNOWN } verdict;

/* What an execution needs of the world, the most common first. */
typedef enum finding_rank {
    RANK_NONE, /* there is no execution */
    RANK_ORDINARY,
    RANK_FAILED_ALLOCATION,
    RANK_HUGE_SIZE, /* a block of more than 2^31 bytes */
} finding_rank;

typedef struct entry_stats {
    double analysis_seconds;
    uint64_t abstract_steps, exact_steps, joins, refinements, solver_queries;
    uint64_t instructions; /* that were examined */
    bool is_cached;        /* these are the costs of an earlier run */
} entry_stats;

typedef VEC(const char *) sentence_list;

typedef struct search_outcome {
    arena arena; /* of the sentences */
    verdict verdict;
    why_unknown reason; /* for unknown */
    uint32_t alarm;     /* for unknown: the listener's number for the last alarm, or 0 */
    bool is_proved_by_parts;
    sentence_list assumptions, conditions;
    entry_stats stats;
} search_outcome;

/* Does nothing if the list has the sentence, which is not copied. */
void add_sentence(sentence_list *list, const char *sentence);
/* Adds the sentences and the costs of `more`, and frees it. */
void outcome_absorb(search_outcome *outcome, search_outcome *more);

#endif
