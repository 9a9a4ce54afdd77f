/* Who points to each object. A state only stores pointers where they are held, but folding has
 * to ask the other way round: a node that something else points to must not vanish into the
 * middle of a segment. */
#ifndef SMG_FOLD_EDGES_H
#define SMG_FOLD_EDGES_H

#include "smg/state.h"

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
    each_edge (e, index, id)
        if (!e->holder)
            return true;
    return false;
}

#endif
