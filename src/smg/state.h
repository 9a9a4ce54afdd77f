/* A state: one moment of the program, for many executions at once. It has the call stack with
 * its registers, the symbolic memory graph (SMG), and facts about its numbers. The graph's nodes
 * are objects, and its edges are the terms that hold an object's base. After `p = malloc(n);
 * p->next = NULL`:
 *
 *     register p = base(1)      object 1: size n, [0: value 0] [8: unknown bytes]      n in [16,
 * 99]
 *
 * An exact state stands for the executions along one path. An abstract state may also hold
 * segments and the results of joins, so it may stand for more than can happen.
 *
 * A state is plain data, and each operation on it has a file of its own. States share their
 * objects and facts, and copy them on write. A global that a state has not changed is not part
 * of it. */
#ifndef SMG_STATE_H
#define SMG_STATE_H

#include "logic/solver.h"
#include "smg/history.h"
#include "smg/object_table.h"

enum { FIRST_GLOBAL = 1 << 30, FIRST_FUNCTION = FIRST_GLOBAL + (1 << 23) };

/* From this many spans on, a new version of an array is cheaper than a copy. */
enum { VERSIONED_SPANS = 64 };

/* What all states of one entry share. */
typedef struct world {
    const ir_program *program;
    terms terms;
    solver solver;
    arena arena;
    unsigned width; /* of a pointer */
    term zero;      /* of that width */
    /* Callers outside the program may have run: globals that can be written hold anything. */
    bool is_open;
    bool tells_copies_apart;   /* a proof has found that it may not use memprove_may_copy */
    bool has_guesses;          /* some exact state has held one */
    bool has_arrays;           /* some abstract state has indexed one */
    bool has_products;         /* in one, the program itself has multiplied two variables */
    bool relates_numbers;      /* the abstract search that has its turn looks for inequalities */
    bool has_lost_pointers;    /* and it has forgotten where some pointer leads */
    bool tracks_uninitialised; /* also in abstract states */
    unsigned few_cells;        /* abstract states treat an array of so few words as a struct */
    map initial_objects, paths, named_globals;
    uint32_t path_count;
    VEC(const linkage *) linkages;
    /* The other outcomes of the operations since this was last emptied. */
    VEC(struct state *) forks;
    uint64_t lineages;
    uint64_t work; /* a count of steps, by which the searches take turns */
} world;

typedef struct frame {
    const ir_instruction *at; /* the next instruction, or in a caller the call */
    const call_path *caller;
    uint32_t first_value, first_local;
} frame;

typedef struct changed_global {
    object_id id;
    object *object;
} changed_global;

/* A pointer to the object was lost here. */
typedef struct drop {
    object_id object;
    uint32_t event_count;
    const ir_instruction *instruction;
    const call_path *caller;
} drop;

typedef struct state {
    world *world;
    terms *terms;
    bool is_exact;
    bool is_joined;        /* it is a result of a join, and has not run since */
    bool has_returned;     /* from its first frame */
    bool is_impossible;    /* its conditions contradict each other */
    const char *inexact;   /* why an exact state may hold executions that do not exist */
    const char *abandoned; /* why it cannot go on; the verdict is then unknown */

    VEC(frame) frames;
    /* The ghosts of smg/footprint.h, then each frame's registers. 0 is uninitialised. */
    term_list values;
    term_list locals; /* the addresses of the frames' stack objects, or NULL once released */
    object_table objects;
    VEC(changed_global) globals;
    object_id next_gap;   /* no collected object has a lower id; 0 before the first collection */
    bool names_addresses; /* a condition holds a base, so ids must not be used again */
    bool stays_apart;     /* see memprove_keep_apart */
    /* It and its clones are exact, and are never read side by side. So they may hold versions of
     * one array, of which only the one that was last asked for has its spans. */
    bool is_read_alone;
    facts *facts;
    struct guide *guide; /* if set, the inputs have values; see smg/guide.h */
    uint32_t symbol_count;
    uint32_t visits;                                /* see IR_PRIMITIVE_VISIT */
    uint32_t pruned_fact_count, settled_drop_count; /* these pace the tidying of both */

    event *conditions, *events;
    term_list decided;         /* conditions assumed within the current instruction */
    VEC(drop) drops;           /* since garbage was last collected */
    uint64_t lineage;          /* changes whenever the path forks */
    uint32_t steps_with_drops; /* since garbage was last collected */
    uint64_t collected_at;     /* the work done by then */
    uint32_t dead_drop_count;  /* since then, of dead objects; they are not among the drops */
    bool has_anchors;          /* the invariant of smg/anchors.h holds */
} state;

/* world.c */

void world_init(world *w, const ir_program *program, limits limits);
void world_free(world *w);
const call_path *world_path(world *w, const call_path *caller, const ir_instruction *instruction);
const linkage *world_linkage(world *w, const linkage *wanted);
/* A global or a function as it is when the program starts. */
const object *world_initial_object(world *w, object_id id);
term world_operand(world *w, const ir_operand *constant);
/* On-demand memory reaches this far to both sides of its base. */
int64_t world_on_demand_reach(const world *w);

/* state.c */

state *state_new(world *w, bool is_exact);
state *state_clone(const state *s);
void state_free(state *s);
/* Gives `s` the contents of `other`, and frees that. */
void state_become(state *s, state *other);

static inline bool is_static(object_id id)
{
    return id >= FIRST_GLOBAL;
}

static inline bool state_is_over(const state *s)
{
    return s->is_impossible || s->abandoned;
}

const object *state_static(const state *s, object_id id);

/* NULL for one that is gone. */
static inline const object *state_object(const state *s, object_id id)
{
    const object *o = is_static(id) ? state_static(s, id) : object_table_get(&s->objects, id);
    if (o && o->difference)
        object_fetch_spans((object *)o);
    return o;
}

/* Moves `id` on to the next object that is not static, and returns that. NULL after the last. */
static inline const object *state_next_object(const state *s, object_id *id)
{
    const object *o = NULL;
    while (!o && ++*id < s->objects.count)
        o = state_object(s, *id);
    return o;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the first argument is a name to declare. */
#define each_object(o, s)                                                                          \
    for (object_id o##_id = 0, o##_is_first = 1; o##_is_first; o##_is_first = 0)                   \
        for (const object *o; (o = state_next_object(s, &o##_id));)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The object, for changing. Valid until the state is next cloned. */
object *state_writable(state *s, object_id id);
/* The same, with `count` parts in the place of its spans from `first` up to `end`. The caller may
 * change all but the spans, and in return a large array that is shared need not be copied. */
object *state_splice(state *s, object_id id, uint32_t first, uint32_t end, const span *parts,
                     uint32_t count);
/* Takes over the reference. */
object_id state_add(state *s, object *o);
/* The same, but it may take the id of an object that was collected. */
object_id state_add_in_gap(state *s, object *o);
void state_set_global(state *s, object_id id, object *o);
void state_remove(state *s, object_id id);
/* Gives the object to another state, which has none of this id. */
void state_move_object(state *s, state *to, object_id id);
term object_base(const world *w, const object *o, object_id id, target target);
term state_base(const state *s, object_id id, target target);
term state_symbol(state *s, unsigned width, unsigned flags);
term state_number(const state *s, int64_t value);
/* Whether `id` is `outer` or is owned by it, directly or not. */
bool state_is_within(const state *s, object_id id, object_id outer);

/* state_terms.c */

/* Calls `visit` with each term and the object that holds it, or 0 for a register or a local. */
void state_each_term(const state *s, void (*visit)(void *context, object_id holder, term t),
                     void *context);
/* term_collect, for each term of the state. */
void state_collect(const state *s, unsigned flags, map *seen, term_list *leaves);
/* Replaces each term of the object by what `change` returns. It asks twice, first on trial, so that
 * a shared object is copied only if it changes. */
void state_update_terms(state *s, object_id id, term (*change)(void *context, term t),
                        void *context);
/* Rewrites all terms, but not the facts. */
void state_rewrite(state *s, rewriter *rewriter);
/* Replaces a base or a symbol everywhere, and forgets what was known about it. */
void state_replace(state *s, term leaf, term replacement);
/* Forgets the facts about symbols and objects that the state no longer holds. */
void state_prune_facts(state *s);

#endif
