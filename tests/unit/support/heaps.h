/* Small concrete heaps, and a test of whether an abstract state stands for one. The test takes
 * segments apart node by node, and so shares no code with the join. */
#ifndef TESTS_HEAPS_H
#define TESTS_HEAPS_H

#include "smg/state.h"

/* The fields of each node, a word each. */
enum { NEXT = 0, PREVIOUS = 8, CHILD = 16, DATA = 24, NODE_SIZE = 32 };

typedef enum heap_kind {
    HEAP_SINGLY_LINKED,
    HEAP_DOUBLY_LINKED,
    HEAP_RING,
    HEAP_NESTED,
    HEAP_TREE,
    HEAP_TREE_WITH_PARENTS,
    HEAP_TANGLE, /* a list with a few links that lead anywhere */
    HEAP_KIND_COUNT
} heap_kind;

/* The address of a zeroed node. */
term add_node(state *s);
void set_field(state *s, term node, int64_t offset, term value);
/* Its values are the root, a cursor and the number of nodes. */
state *random_heap(world *w, uint64_t *seed, heap_kind kind);
bool stands_for(const state *abstract, const state *concrete);

#endif
