/* What all searches of one harness, or of one part of it, share: the world that their states
 * live in, the executor, the limits, the log, and the faults that are confirmed so far. */
#ifndef SEARCH_ANALYSIS_H
#define SEARCH_ANALYSIS_H

#include "search/faults.h"
#include "search/progress.h"
#include "search/search.h"

enum { WORK_BETWEEN_LIMIT_CHECKS = 20000 };

struct analysis {
    const verify_request *request;
    const search_options *options;
    const search_listener *listener;
    world world;
    executor executor;
    search_outcome outcome;
    VEC(confirmed_fault) faults;
    map confirmed; /* from each fault_key to its place among them, from 1 */
    /* Of those, the ones that the request will not set aside. */
    uint32_t firm_count;
    progress progress;
    bool logs_states;
    limit_status limit;
    uint64_t next_limit_check;
    /* Why no proof can be had: an exact path met something that is not modelled. */
    const cause *obstacle;
};

/* The other arguments must outlive it. It starts zeroed, and must not move. */
void analysis_init(analysis *analysis, const verify_request *request, const search_options *options,
                   const search_listener *listener);
/* Frees all but the outcome. */
void analysis_free(analysis *analysis);

/* A world and an executor with the settings of the request. */
void analysis_open_world(const analysis *analysis, world *w);
executor analysis_executor(const analysis *analysis, world *w);

state *analysis_start(analysis *analysis, bool is_exact);
/* Whether the time or the memory has run out. Cheap enough to ask at each step. */
bool analysis_is_cut_off(analysis *analysis);
void analysis_log(analysis *analysis, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Logs the whole state, if $MEMPROVE_LOG_STATES is set. */
void analysis_log_state(analysis *analysis, const state *s, const char *what);
/* Aborts on a broken graph, in a build with MEMPROVE_CHECK_CONSISTENCY. */
void analysis_check(analysis *analysis, const state *s);
/* Adds copies of what the executor has assumed so far, and of its conditions. */
void analysis_add_sentences(const analysis *analysis, search_outcome *outcome);
/* For the log: the words, after the place where the state stands. */
const char *analysis_locate(analysis *analysis, const state *s, const char *words);
/* A copy of the cause that lives as long as the outcome. */
const cause *analysis_keep(analysis *analysis, cause found);
/* Likewise, for a path that cannot go on from this state. */
const cause *analysis_reason(analysis *analysis, const state *s, const char *abandoned);

static inline bool analysis_rules_out_proof(const analysis *analysis)
{
    return analysis->obstacle || analysis->confirmed.count;
}

#endif
