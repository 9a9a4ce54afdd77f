/* The walk over two graphs that joins and folding share. It follows both sides' pointers in
 * step. Each place of the result is a task, with the value that each side has there. Two
 * pointers lead to a pair of objects, whose fields are further tasks. Two numbers are a
 * dimension, and logic/generalise.h settles all of those at the end.
 *
 * Each object of the result stands for one object on each side, or is absent on one. Which
 * objects to pair is a guess. But a value of the result is accepted only if it projects to the
 * given value on both sides, so a bad guess makes the join fail and cannot make it unsound. */
#ifndef SMG_JOINER_H
#define SMG_JOINER_H

#include "logic/generalise.h"
#include "smg/join/join.h"

typedef struct pair {
    object_id sides[2]; /* 0 where it is absent */
    object *result;
    uint32_t depth;   /* how many abstract objects its contents lie within */
    bool is_inserted; /* on the absent side it is an empty segment */
    /* Each side's exit and back value; for an empty segment, 0 until some pointer needs them. */
    term ends[2][2];
} pair;

/* One place of the result. A side is 0 where the place does not exist. */
typedef struct task {
    term sides[2];
    object_id scope;
    term *destination;
} task;

/* Where a dimension's result goes: the place gets `base` plus it. */
typedef struct destination {
    term *place;
    term base;
} destination;

typedef VEC(task) task_list;

/* How bold a guess a task needs. */
typedef enum guess { GUESS_NOTHING, GUESS_PAIR, GUESS_ABSENCE, GUESS_COUNT } guess;

typedef struct joiner {
    const state *sides[2];
    terms *terms;
    join_policy policy;
    object_id first_id; /* of the result's objects, which are numbered as the pairs are */
    VEC(pair) pairs;
    object_id *images[2];
    task_list tasks[GUESS_COUNT];
    uint32_t next_task[GUESS_COUNT];
    bool guesses_backward, had_choice;
    dimension_list dimensions;
    VEC(destination) destinations;
    uint32_t scratch_count;
    VEC(int64_t) thresholds; /* offsets and sizes at which widening may stop */

    bool has_failed;
    bool widens_graph[2], widens_data[2]; /* the result says less than that side, numbers apart */

    /* For two nodes of one state, which are the first pair. */
    bool is_within_state;
    term_list shared; /* values that go into the result as they are */
    uint8_t *outside; /* marks what can be reached without passing the two nodes */
} joiner;

static inline pair *joiner_pair(const joiner *j, object_id id)
{
    return &j->pairs.items[id - j->first_id];
}

/* The result's object for the one that an address of this side points to, or 0. */
static inline object_id image_of(const joiner *j, int side, const address *a)
{
    return a->object && !is_static(a->object) ? j->images[side][a->object] : 0;
}

/* Each of the following files uses only those before it. `at` holds a task's two values as
 * addresses, with no object where a value is none. */

/* numbers.c */

/* A value that tells nothing but its origin. */
term joiner_scratch(joiner *j, unsigned width, unsigned flags);
void joiner_add_number(joiner *j, task t, term base);
bool joiner_covers(const joiner *j);
/* Generalises the numbers into these facts and fills in the result. Counts the new symbols. */
uint32_t joiner_finish(joiner *j, facts **result);

/* joiner.c */

void joiner_init(joiner *j, const state *first, const state *second, const join_policy *policy);
void joiner_free(joiner *j);
void joiner_add_task(joiner *j, task t);
/* Whether the result may hold an unknown value in the place of this one. */
bool joiner_may_forget(const joiner *j, int side, term value, bool other_is_foreign);
/* For two nodes of one state: whether the object can be reached without passing them. */
bool joiner_is_outside(joiner *j, object_id id);
/* Whether the address leads to an object that may still be paired. */
bool joiner_is_unpaired(joiner *j, int side, const address *a);

/* steps.c */

/* Writes a field of a list's nodes as origin + step * position, if it is that on both sides. */
bool try_step(joiner *j, const object *const objects[2], object *result, task t);

/* align.c */

/* One span of the result, and what it is on each side. */
typedef struct piece {
    span sides[2];
    span result;
} piece;

typedef VEC(piece) piece_list;

/* Either side may be NULL. The result's link fields are left out. The caller frees the list. */
piece_list align_contents(joiner *j, const object *const sides[2], const object *result);

/* contents.c */

/* Gives `result` its size and spans. Either side may be NULL. */
void join_contents(joiner *j, const object *const sides[2], object *result, object_id scope);

/* objects.c */

bool objects_are_alike(const state *s, const object *a, const object *b);
/* The exit and back values of an object, seen as a segment. False if it cannot be seen so. */
bool object_ends(const state *s, const object *o, const linkage *links, term ends[2]);
/* Each returns the new object's id, or 0. */
object_id pair_objects(joiner *j, const object_id sides[2], object_id scope);
object_id pair_nodes(joiner *j, const object_id sides[2], const linkage *links);
/* `head` is the offset that is pointed to, for a region that becomes a 0/1 object. */
object_id insert_object(joiner *j, int side, object_id id, object_id scope, int64_t head);
/* Gives an end of an empty segment its value. */
void bind_end(joiner *j, object_id id, int end, term value);

/* pointers.c: each fills the task's place and returns true, if it can */

/* With a pointer to this end of this object of the result. */
bool try_candidate(joiner *j, const task *t, const address at[2], object_id id, target to);
/* With a pointer to the object that either side's has become. */
bool try_images(joiner *j, const task *t, const address at[2]);
bool try_successors(joiner *j, const task *t, const address at[2]);
bool try_references(joiner *j, const task *t);
bool try_statics(joiner *j, const task *t, const address at[2]);
bool try_sharing(joiner *j, const task *t, const address at[2]);
bool try_mixture(joiner *j, const task *t);
bool try_forgetting(joiner *j, task t, const address at[2]);

/* insertions.c */

bool try_insertion(joiner *j, const task *t, const address at[2]);
bool insertions_are_acceptable(const joiner *j);

/* walk.c */

/* Works through the tasks. */
bool joiner_run(joiner *j);

/* clash.c */

/* True if a join of this reach is not worth trying. */
bool states_clash(const state *old, const state *new, join_reach reach);

#endif
