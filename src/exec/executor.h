/* Applies one instruction to one state, exact or abstract. */
#ifndef EXEC_EXECUTOR_H
#define EXEC_EXECUTOR_H

#include "ir/finding_kind.h"
#include "smg/access.h"

/* Of each proof that uses on-demand memory. */
#define UNSIZED_CONDITION "pointers from outside lead to enough valid memory"

typedef enum access_kind {
    ACCESS_NONE,
    ACCESS_READ,
    ACCESS_WRITE,
    ACCESS_CALL,
    ACCESS_FREE
} access_kind;

/* A failed check. Terms are 0 and pointers NULL where they do not apply. */
typedef struct fault {
    finding_kind kind;
    const char *message; /* if NULL, the report words it */
    const char *doubt;   /* if set, why it cannot be confirmed; the path then goes on */
    access_kind access;
    const ir_instruction *instruction;
    const call_path *caller;
    uint32_t event_count; /* how much of the path came before it */
    term pointer, offset, size;
    term member_size; /* if set, the access leaves a member, from whose start the offset counts */
    /* The object concerned; only its description is meant to be read. */
    bool has_object;
    object object;
} fault;

typedef struct executor {
    world *world;
    unsigned checks;
    bool malloc_never_fails;
    /* The caller is unknown, so an assertion about what it passes is a precondition. */
    bool has_preconditions;
    /* If set, the function that is under test: the harness gives its calls of it, and what goes
     * with them, its location. Elsewhere no allocation fails, and a fault only ends the path. For
     * exact states. */
    const ir_function *subject;
    /* If set, only this part of the program runs; see ir/parts.h. */
    const struct ir_parts *parts;
    uint8_t part;
    /* Called for the checks that are on. The state is still that of the failing path. */
    void (*report)(void *context, state *s, const fault *f);
    /* If set, called for memprove_plot. */
    void (*plot)(void *context, state *s, const char *name);
    void *context, *plot_context;
    VEC(const char *) assumptions, conditions; /* distinct */
    uint8_t *examined;                         /* if set, by instruction id: it ran on some path */
    map noted, visited;
} executor;

typedef enum step_result {
    STEP_GOES_ON,  /* also if the instruction is to run again */
    STEP_JUMPED,   /* to the start of a block */
    STEP_CALLED,   /* the callee's frame is new */
    STEP_RETURNED, /* from the first frame; its results stand in the place of its registers */
    STEP_ENDED,    /* the path is over; `abandoned` says if that leaves the verdict open */
} step_result;

void executor_free(executor *e);
/* Pushes a frame whose registers are uninitialised. */
void exec_enter(state *s, const ir_function *function, const call_path *caller);
/* Other outcomes go to the world's forks. */
step_result exec_step(executor *e, state *s);
/* Gives the results to the call at which the top frame stands, and moves on. */
void exec_resume(state *s, const term *results, uint32_t count);
/* Removes garbage and reports its leaks. In an abstract state it may fork. */
void exec_collect(executor *e, state *s);
/* The same for a path that is over, where only the leaks matter. */
void exec_collect_at_end(executor *e, state *s);

#endif
