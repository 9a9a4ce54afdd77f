/* A guide gives each input of an exact state one value, so that the state runs as the real program
 * would: a question is answered by evaluating it, with no facts, no solver and no fork. The inputs
 * stay symbols, and the guide keeps each answer as a condition of the path. So a fault on the path
 * is confirmed like any other, and negating one condition tells which input takes another way.
 *
 * Offsets and sizes are pinned to their values, which keeps memory in plain cells. Stand-ins,
 * guesses and foreign values are not the guide's to choose, and go the ordinary way. */
#ifndef SMG_GUIDE_H
#define SMG_GUIDE_H

#include "smg/state.h"

typedef enum decision_kind { DECIDED_FALSE, DECIDED_TRUE, DECIDED_VALUE } decision_kind;

typedef struct decision {
    term condition; /* as it holds */
    decision_kind kind;
    bool is_assumed; /* no run goes on without it */
    const ir_instruction *instruction;
    const call_path *caller;
} decision;

typedef struct guide {
    model *values;
    VEC(decision) decisions; /* distinct, oldest first */
    map is_decided;
    map lookups; /* what reads of constant tables gave; valid as long as the world */
    /* If set, sees each event first, and gives values to new inputs. False leaves the event out. */
    bool (*meets)(void *context, const state *s, const event *e);
    /* If set, is told of each access how many bytes of the object lie behind it. */
    void (*accesses)(void *context, const state *s, const object *o, uint64_t room);
    /* If set, may change a value so that an assumption holds, and the decisions still do. */
    void (*mends)(void *context, term assumption);
    void *context;
} guide;

/* For another run in the same world. */
void guide_restart(guide *g);
void guide_free(guide *g);

static inline bool is_guided(const state *s, term t)
{
    return s->guide && !term_has(s->terms, t, TERM_APPROXIMATE | TERM_GUESS | TERM_FOREIGN);
}

/* The value of a condition that is guided. */
bool guide_decide(const state *s, term condition);
/* The same for one that has to hold. */
bool guide_assume(const state *s, term condition);
/* A constant if the term is guided or has only one value, else the term. */
term state_pin(state *s, term t);
/* The same for the offset of an access. */
term state_pin_access(state *s, object_id id, term offset, term size);

#endif
