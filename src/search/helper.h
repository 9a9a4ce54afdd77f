/* A process that does a part of a long search on a spare core. It is a fork, so it starts with all
 * that the search has, and it sends back messages of plain data. Nothing is sent to it. The search
 * never depends on getting one: without, it does the same work itself. */
#ifndef SEARCH_HELPER_H
#define SEARCH_HELPER_H

#include "base/digest.h"
#include "search/search.h"

#include <sys/types.h>

/* It starts zeroed. */
typedef struct helper {
    pid_t process; /* 0 if none is running */
    int channel;
    const search_options *options;
    text inbox;
} helper;

typedef enum helper_status { HELPER_IS_BUSY, HELPER_HAS_SENT, HELPER_IS_GONE } helper_status;

/* Whether a search that began at this time has run so long that a process would pay. No result
 * depends on when a helper starts, so the clock may decide that. */
bool is_long_search(double start);
/* From this much work on, the fuzzer is set apart; see search/fuzz_lane.h. */
uint64_t work_before_lane(void);
/* Runs `work` in a new process, if a core is spare. */
bool helper_start(helper *h, const search_options *options,
                  void (*work)(void *context, int channel), void *context);
/* Frees the message. */
void helper_send(int channel, text *message);
/* Fills an empty message with the next one. It waits no longer than until the deadline. */
helper_status helper_receive(helper *h, bool waits, text *message);
/* Ends the process, if there is one, and gives its core back. */
void helper_stop(helper *h);

/* Tells nobody, as befits an analysis whose faults are not the result's. */
extern const search_listener silent_listener;

/* A helper's last message: its outcome without a reason, and the instructions that it has run. */
void send_outcome(int channel, const search_outcome *outcome, const search_options *options);
/* Adds those to the options' marks. The caller frees the outcome with outcome_absorb. */
search_outcome read_outcome(const text *message, const search_options *options);

#endif
