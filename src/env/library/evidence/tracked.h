/* What the scan of one function knows about a register, and how it writes facts into the flow
 * graph. The nodes that the function meets are numbered as they turn up, so a set of them is a
 * word. */
#ifndef ENV_LIBRARY_EVIDENCE_TRACKED_H
#define ENV_LIBRARY_EVIDENCE_TRACKED_H

#include "env/library/evidence/flow.h"

enum { SET_SIZE = 64 };

typedef uint64_t node_set;

typedef struct tracked {
    node_set same;      /* it may be such a node's value, times `factor`, plus a constant */
    node_set within;    /* it is such a value plus an offset */
    node_set depends;   /* it is computed from them */
    node_set bytes_of;  /* it is a byte that was read through them */
    node_set bounds;    /* it is a variable that is compared with them, times `factor` */
    node_set guards;    /* it is computed from a variable that is compared with what they give */
    node_set factors;   /* it holds a product of these with another unknown */
    uint64_t variables; /* the variable that it is, as a bit */
    uint64_t factor;    /* 0 stands for 1 */
    int64_t offset;
    bool is_stepped; /* its variable is moved along */
    flow_node place; /* the node that it is the address of */
    uint32_t local;  /* from 1: the stack variable that it is the address of */
} tracked;

typedef struct tracker {
    flow *graph;
    flow_node nodes[SET_SIZE];
    uint32_t node_count;
    bool records; /* the registers have settled */
} tracker;

#define set_each(node, tracker, set)                                                               \
    for (node_set rest_##node = (set), node = 0;                                                   \
         rest_##node && ((node) = (tracker)->nodes[__builtin_ctzll(rest_##node)], true);           \
         rest_##node &= rest_##node - 1)

/* The value of a node. Nothing is known of those beyond a set's size. */
tracked track_node(tracker *t, flow_node node);
/* Makes `into` stand for both values. */
void track_either(tracked *into, const tracked *other);

void note_use(tracker *t, node_set nodes, unsigned flags);
void note_tie(tracker *t, node_set pointers, node_set numbers, flow_tie tie);
void note_flow(tracker *t, const tracked *value, flow_node to);
void note_access(tracker *t, const tracked *pointer, uint64_t size, unsigned flags);
/* The pointer is moved by the number (TIE_END), or accessed for that many units (TIE_SIZE). */
void note_span(tracker *t, const tracked *pointer, const tracked *number, flow_tie how);

#endif
