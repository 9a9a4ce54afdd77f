/* What the parts of the client share while they write it. */
#ifndef ENV_LIBRARY_CLIENT_WRITER_H
#define ENV_LIBRARY_CLIENT_WRITER_H

#include "env/emit.h"
#include "env/library/client/plan.h"
#include "ir/client.h"

enum { MOST_OWNED = 3 };

/* The client's variables for the objects of one type. Each is NULL or points to a live one. */
typedef struct slots {
    const object_type *of;
    ir_operand owned[MOST_OWNED];
    uint32_t count;
    /* If present: one that lies within another object, and that object. */
    ir_operand borrowed, container;
} slots;

typedef struct writer {
    ir_builder *b;
    interface *library;
    const client_plan *plan;
    unsigned width;
    const contract *call; /* that is being written */
    VEC(slots) slots;
    map generated; /* callbacks and builders, by what they are for */
} writer;

static inline ir_operand word(const writer *w, uint64_t value)
{
    return ir_constant(w->width, value);
}

static inline bool is_for_proof(const writer *w)
{
    return w->plan->stage.reach == REACH_ALL;
}

static inline bool is_under_test(const writer *w)
{
    return !w->plan->subject || w->plan->subject == w->call;
}

#endif
