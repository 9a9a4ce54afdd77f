/* The fast path for code that computes with known values. A sprint takes an exact state's registers
 * and memory into machine integers and byte arrays, and runs decoded instructions on those. It
 * makes no terms, and keeps only the first and the last few thousand events, so its memory does not
 * grow with the rounds of a loop.
 *
 * It stops before any instruction that it cannot run just as exec_step would: one that needs a
 * symbol, fails a check, or forks. Landing then writes what has changed back to the state, and
 * exec_step goes on from there. So a sprint never raises a fault itself. */
#ifndef EXEC_SPRINT_SPRINT_H
#define EXEC_SPRINT_SPRINT_H

#include "exec/executor.h"

/* So many of a sprint's instructions take about the time of one step. */
enum { INSTRUCTIONS_FOR_ONE_STEP = 16 };

typedef struct sprint sprint;

typedef struct sprint_rules {
    uint64_t most_events; /* 0 for no limit */
    bool avoids_models;
    /* If set, told of each way that a branch takes, at least once. */
    void (*branched)(void *context, const ir_instruction *branch, const ir_instruction *next);
    void *context;
} sprint_rules;

/* When the next sprint is worth its start and its landing. A zeroed pace starts at once. */
typedef struct sprint_pace {
    uint32_t wait;    /* the steps until then */
    uint32_t penalty; /* doubles with each sprint that stops early */
    uint32_t returns; /* how many in a row have stopped at the end of their first frame */
} sprint_pace;

/* The state is exact, has no guide, and must not be touched until the sprint has ended. */
sprint *sprint_start(executor *e, state *s, sprint_rules rules);
/* Runs about so many instructions. False if it has stopped, and can only land. */
bool sprint_run(sprint *run, uint64_t instructions);
uint64_t sprint_length(const sprint *run);
uint64_t sprint_event_count(const sprint *run);
/* Both end the sprint and return its state, which after the second can only be freed. */
state *sprint_land(sprint *run, sprint_pace *pace);
state *sprint_discard(sprint *run);

/* To be asked once before each step. */
static inline bool sprint_is_due(sprint_pace *pace)
{
    if (!pace->wait)
        return true;
    pace->wait--;
    return false;
}

#endif
