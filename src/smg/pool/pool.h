/* The pool, an abstraction for heaps whose nodes are shared. Where a segment needs each node to
 * have one way in, the pool only remembers what a node and its links look like from close by.
 *
 * At a loop's head, each block that no variable points to leaves the graph. The pool notes its
 * form: what each cell may hold, and which links lead to it. A link that loses one of its ends is
 * hidden: its cell holds a reference (smg/pool/references.h), and its target expects a link with
 * that label. Messages that share counted buffers become
 *
 *     queue -> message {next: link 1, buffer: link 2}
 *
 *     form of message: expects one link 1     next: NULL or link 1     buffer: link 2
 *     form of buffer:  expects n links 2      references: n
 *
 * A state stands for each heap that can be put together from its own objects and any number of
 * nodes of the forms, such that each hidden link meets a node that expects it. Before the program
 * uses a reference, it is opened: the state forks on each node that it may lead to, in the graph or
 * new from a form. Two nodes that point to each other are hidden as one bond, and are opened as
 * one, which keeps `child->parent` and `next->prev` exact.
 *
 * The forms belong to the search and only grow, so it must run its states again until they stop.
 * What a state knows about its own objects is in its ghosts (smg/ghosts.h), by topic:
 *
 *     a label    the object expects `value` such links, or any number if they are not counted
 *     pin        hidden links may lead to it, so it is no garbage
 *     order      it owned the object at `value`; see owners.c
 *     frame      it is a caller that waits; see smg/pool/frames.h
 *     the rest   see smg/pool/tallies.h */
#ifndef SMG_POOL_POOL_H
#define SMG_POOL_POOL_H

#include "smg/ghosts.h"
#include "smg/memory/spans.h"
#include "smg/pool/references.h"

/* Which links own their targets; see owners.c. It is learnt, and outlives a pool. */
typedef struct ownership {
    map borrowing, owning; /* roles that are known to be one or the other; the rest own */
    /* A block that is allocated only once is a head, such as that of a ring: it is like a variable,
     * which no link owns and which stays in the graph. */
    bool has_heads;
    map read; /* roles that the program has been seen to read; one that only borrows and is never
                 read is forgotten */
} ownership;

typedef struct pool {
    reference_table references;
    interner form_keys;
    VEC(struct form *) forms; /* by the index of their keys */
    map frame_types;          /* by call */
    map forgotten;            /* roles */
    map dangling;             /* by label: a phase in which a node that expected it was freed */
    ownership *ownership;
    struct tallies *tallies; /* NULL if the search keeps none */
    bool keeps_tags;         /* small constants and NULLs in a node tell forms apart */
    bool proves_no_leak;
    bool has_grown;        /* a form has, since the search last cleared this */
    bool has_learnt;       /* the ownership has changed, so the search must start again */
    uint32_t hidden_links; /* how many there have been */
} pool;

static inline term pool_topic(pool *p, uint32_t topic)
{
    return label_term(&p->references, topic);
}

static inline uint32_t ghost_topic(const state *s, uint32_t index)
{
    return label_term_number(s->terms, ghost_at(s, index).topic);
}

static inline void pool_pin(pool *p, state *s, object_id id)
{
    ghost_add(s,
              (ghost){state_base(s, id, TARGET_FIRST), pool_topic(p, TOPIC_PIN), s->world->zero});
}

static inline void pool_note_order(pool *p, state *s, object_id upper, object_id lower)
{
    ghost_add(s, (ghost){state_base(s, upper, TARGET_FIRST), pool_topic(p, TOPIC_ORDER),
                         state_base(s, lower, TARGET_FIRST)});
}

/* phases.c: a phase is an outermost loop or recursion. What is hidden in one cannot be met in an
 * earlier one. */

/* The head of the outermost loop that the state is in, or else where it stands. */
const call_path *phase_of(const state *s);
/* Whether no execution comes to the second after it was in the first. */
bool phase_is_later(const call_path *phase, const call_path *other);

/* hide.c */

/* Moves into the pool what no variable points to. The state must have passed pool_check_cycles,
 * and hold no garbage. */
void pool_hide(pool *p, state *s);

/* shape.c */

/* Puts the ghosts in order, and returns a number that is equal for states of one shape. */
uint64_t pool_shape(const pool *p, state *s);

/* open.c */

/* Adds a fork for each value that the reference in this span may stand for. The state itself is
 * impossible afterwards. */
void pool_open(pool *p, state *s, object_id id, uint32_t span_index);

/* forms.c */

/* Adds what is true of all counts. */
void pool_assume_counts(const pool *p, state *s);
void pool_free(pool *p);

#endif
