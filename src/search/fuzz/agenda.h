/* The trials that wait, cheapest and most promising first. A trial aims at a goal, such as the
 * other way of one test. Its price is the cost of the run that it comes from, times a weight that
 * grows with each earlier trial for that goal, and jumps once any run has reached it. */
#ifndef SEARCH_FUZZ_AGENDA_H
#define SEARCH_FUZZ_AGENDA_H

#include "search/fuzz/features.h"
#include "search/fuzz/tape.h"

typedef enum task_kind {
    TASK_TRY,
    TASK_EXPLORE_CODE, /* a kept run that reached new code, whose neighbours are to be found */
    TASK_EXPLORE_DEGREE,
} task_kind;

typedef struct task {
    task_kind kind;
    tape tape;
    uint64_t cost;
    uint64_t goal;  /* a site, as the features know it */
    unsigned round; /* the bucket of how often the run had passed that site */
    bool is_sure;   /* the goal is no site, and counts as reached once the tape has run */
    uint64_t price;
} task;

typedef struct agenda {
    const features *features;
    VEC(task) heap;
    map tries;
} agenda;

/* Takes over the tape. When too many tasks wait, costly ones are dropped. */
void agenda_add(agenda *a, task t);
/* Some task must be waiting. The caller frees its tape. */
task agenda_take(agenda *a);
/* Whether the next task leads to new code, or is one of the first for a goal. */
bool agenda_is_urgent(const agenda *a);
void agenda_free(agenda *a);

#endif
