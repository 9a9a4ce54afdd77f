/* Merges two nodes of one state into one abstract object: the step of all folding. It is the
 * walk of a join, with both sides in the same state. What only each node points to, such as its
 * name, is paired and becomes owned by the result. What both point to, such as the list's head,
 * stays shared. */
#ifndef SMG_MERGE_H
#define SMG_MERGE_H

#include "smg/fold/edges.h"
#include "smg/join/joiner.h"

/* How the two nodes' data compare: the same, one's covers the other's, or neither's does. */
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
