/* Runs the searches of one harness, or of one part of it, in turns. Nobody knows beforehand
 * whether a program needs a proof or a counterexample, so both are looked for at once. Turns are
 * measured in work, a count of steps, and not by the clock, so a run gives the same result on
 * any machine that has time to finish it. */
#ifndef SEARCH_SCHEDULER_H
#define SEARCH_SCHEDULER_H

#include "search/search.h"

typedef struct scheduler scheduler;

/* The arguments must outlive it. */
scheduler *scheduler_new(const verify_request *request, const search_options *options,
                         const search_listener *listener);
/* Gives each search one turn. False if there was nothing left to do, or no time for it. */
bool scheduler_run(scheduler *schedule);
uint64_t scheduler_work(const scheduler *schedule);
/* Whether all findings are known, which may be none. */
bool scheduler_is_settled(const scheduler *schedule);
bool scheduler_rules_out_proof(const scheduler *schedule);
/* Frees the scheduler. */
search_outcome scheduler_finish(scheduler *schedule);

#endif
