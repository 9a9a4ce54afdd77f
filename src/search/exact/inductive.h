/* A search for proofs of harnesses that were written for bounded checkers. Such a harness has few
 * paths, but asks exact questions about single bytes, whose answers a join would lose. So this
 * search keeps exact states, and takes all rounds of a loop together where the loop only reads. */
#ifndef SEARCH_EXACT_INDUCTIVE_H
#define SEARCH_EXACT_INDUCTIVE_H

#include "search/exact/exact.h"

typedef struct inductive_path {
    state *state;
    /* If set, the path runs the one round that stands for all of this loop's. */
    const ir_instruction *head;
    uint32_t depth;
} inductive_path;

typedef struct inductive_search {
    analysis *analysis;
    VEC(inductive_path) paths;
    map unsuited_loops;
    bool has_given_up;
} inductive_search;

void inductive_start(inductive_search *search, analysis *analysis);
/* Runs for about this much work. True once it has covered every execution. */
bool inductive_run(inductive_search *search, uint64_t work);
/* Also for a zeroed search that never started. */
void inductive_free(inductive_search *search);

static inline bool inductive_is_running(const inductive_search *search)
{
    return search->paths.count && !search->has_given_up;
}

#endif
