/* Merges two nodes of one state into one abstract object: the step of all folding. */
#ifndef SMG_MERGE_H
#define SMG_MERGE_H

#include "smg/join/joiner.h"

/* A pointer to an object. The holder is 0 for a register or a local. */
typedef struct edge {
    object_id holder;
    target target;
    uint32_t next; /* the next edge to the same object, plus one */
} edge;

/* Who points to each object. It is out of date once the state changes. */
typedef struct edge_index {
    const state *state;
    VEC(edge) edges;
    uint32_t *first; /* by object, plus one */
} edge_index;

void edge_index_build(edge_index *index, const state *s);
void edge_index_free(edge_index *index);

#define each_edge(e, index, id)                                                                    \
    for (const edge *e = (index)->first[id] ? &(index)->edges.items[(index)->first[id] - 1]        \
                                            : NULL;                                                \
         e; e = e->next ? &(index)->edges.items[e->next - 1] : NULL)

/* Whether a variable, and not only another object, points to this one. */
static inline bool has_variable(const edge_index *index, object_id id)
{
    each_edge(e, index, id) if (!e->holder) return true;
    return false;
}

enum { COST_EQUAL, COST_COVERED, COST_DIFFERENT, COST_IMPOSSIBLE };

typedef struct merge {
    object_id nodes[2];
    const linkage *links; /* NULL for the elements of an array */
    term exit, back;      /* of the result */
    bool has_last;        /* a pointer to the second node becomes one to the result's last node */
    joiner joiner;
} merge;

/* Returns the cost. A pointer to the first node will become one to the result's first node. The
 * links between the two nodes are the caller's to check. Call merge_free in any case. */
unsigned merge_prepare(merge *m, const edge_index *index, const join_policy *policy);
/* Replaces the nodes by the result, whose least length is at most `length_limit`. */
object_id merge_commit(merge *m, state *s, uint32_t length_limit);
void merge_free(merge *m);

#endif
