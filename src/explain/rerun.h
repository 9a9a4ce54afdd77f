/* Runs the execution of a confirmed finding again, one instruction at a time, for what the searches
 * do not keep: the memory as it was along the way. */
#ifndef EXPLAIN_RERUN_H
#define EXPLAIN_RERUN_H

#include "exec/sprint/sprint.h"
#include "smg/guide.h"

typedef struct guide_event {
    const event *event;
    uint64_t value; /* of an input */
} guide_event;

typedef struct rerun {
    state *state;
    model values;    /* of the symbols of `state` */
    uint32_t moment; /* how many events of the guide have happened */
    VEC(guide_event) guide;
    bool has_fault; /* the last instruction could fail a check */
    fault fault;

    executor executor;
    struct guide pins; /* for a path that had a guide, and so took a model's ways for constants */
    const model *witness;
    map conditions;     /* of the path, by condition_key */
    term_list memories; /* the path's names for its arbitrary bytes, in order */
    uint32_t memories_met;
    uint64_t passed; /* if the next event of the guide is a gap: how many of those in it */
    sprint_pace pace;
    uint64_t work_before;
    __typeof__(((world *)0)->forks) forks_before;
} rerun;

/* `path` is the state at the fault, and `settings` the executor that reached it. A search may be in
 * the middle of an instruction: the world is as before once the rerun is finished. */
void rerun_start(rerun *r, const executor *settings, const state *path, model *witness);
/* Runs one instruction, or within a gap many, none of them a model's. False if the execution has
 * ended, or the rerun has lost its way. */
bool rerun_advance(rerun *r);
void rerun_finish(rerun *r);

#endif
