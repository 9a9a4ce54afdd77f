/* The walk over two graphs that joins and folding share.
 *
 * Each object of the result stands for one object on each side, or is absent on one. A value of the
 * result is accepted only if it projects to the given value on both sides, which is what makes the
 * result cover them. Numbers are collected as dimensions, and generalised at the end. */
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

/* The destination gets `base` plus the dimension's result. */
typedef struct destination {
    term *destination;
    term base;
} destination;

typedef VEC(task) task_list;

typedef struct joiner {
    const state *sides[2];
    terms *terms;
    join_policy policy;
    object_id first_id; /* of the result's objects, which are numbered as the pairs are */
    VEC(pair) pairs;
    object_id *images[2];
    task_list tasks[3]; /* by how much guessing they need */
    uint32_t next_task[3];
    bool guesses_backward, had_choice;
    dimension_list dimensions;
    VEC(destination) destinations;
    uint32_t scratch_count;
    VEC(int64_t) thresholds; /* offsets and sizes at which widening may stop */

    bool has_failed;
    bool widens_graph[2],
        widens_data[2]; /* the result says less than that side, dimensions apart */

    /* For two nodes of one state, which are the first pair. */
    bool is_within_state;
    term_list shared; /* values that go into the result as they are */
    uint8_t *outside; /* marks what can be reached without passing the two nodes */
} joiner;

/* joiner.c */

void joiner_init(joiner *j, const state *first, const state *second, const join_policy *policy);
void joiner_free(joiner *j);
void joiner_add_task(joiner *j, task t);

/* A value that tells nothing but its origin. */
term joiner_scratch(joiner *j, unsigned width, unsigned flags);
/* Whether the result may hold an unknown value in the place of this one. */
bool joiner_may_forget(const joiner *j, int side, term value, bool other_is_foreign);
/* Works through the tasks. */
bool joiner_run(joiner *j);

/* join_insertions.c */

bool insertions_are_acceptable(const joiner *j);

/* join_numbers.c */

void joiner_add_number(joiner *j, task t, term base);
bool joiner_covers(const joiner *j);
/* Generalises the dimensions into these facts and fills in the result. Returns the count of
 * symbols. */
uint32_t joiner_finish(joiner *j, facts **result);

static inline pair *joiner_pair(const joiner *j, object_id id)
{
    return &j->pairs.items[id - j->first_id];
}

/* clash.c */

/* True if a join of this reach is not worth trying. */
bool states_clash(const state *old, const state *new, join_reach reach);

/* join_objects.c */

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

/* join_contents.c */

/* Gives `result` its size and spans. Either side may be NULL. Link fields are left out. */
void join_contents(joiner *j, const object *const sides[2], object *result, object_id scope);

#endif
