/* Runs the harness on the inputs of a tape, in an exact state with a guide (smg/guide.h). It
 * records what the run really took as a new tape, and leaves the guide's decisions to be read. */
#ifndef SEARCH_FUZZ_PLAYER_H
#define SEARCH_FUZZ_PLAYER_H

#include "search/analysis.h"
#include "search/fuzz/features.h"
#include "search/fuzz/tape.h"
#include "smg/guide.h"

/* An instruction that forked although the state has a guide, as one on a guess does. */
typedef struct fork_taken {
    uint64_t site;
    uint32_t item, outcome, outcome_count;
} fork_taken;

typedef struct player {
    analysis *analysis;
    executor executor;
    guide guide;
    model values;
    bool keeps_events;   /* as a finding's trace needs */
    map closing_numbers; /* by site: what it gave as the last input of a run that returned */
    uint64_t next_limit_check;

    /* Of the last run. */
    tape taken;
    map item_of;               /* by the symbol that a number is, or that names a block; from 1 */
    VEC(uint64_t) allocations; /* the sites of those that could have failed */
    VEC(fork_taken) forks;
    uint64_t cost;
    uint32_t event_count;

    /* While it runs. */
    const tape *tape;
    features *features;
    map cursors, overruns; /* by site: its next item, and how often it had none */
    uint64_t random;
    bool is_lost;
    term newest_number;      /* 0 if the last item is a block */
    uint32_t decided_before; /* how many decisions came before that item */
} player;

/* Under which the features know that a run has made this decision. */
uint64_t decision_site(const decision *made);

/* It must not move. The caller sets the executor's `report` and `context`. */
void player_init(player *p, analysis *analysis, world *world);
void player_free(player *p);
/* Where the last run took a symbol or a byte from. */
tape_place place_of_input(player *p, term input);
/* Stops after about `limit` work. Shows the run to the features, unless they are NULL. */
void player_run(player *p, const tape *t, features *features, uint64_t limit);

#endif
