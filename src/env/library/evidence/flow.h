/* Where the values that a caller hands in go, and what is done with them there. In
 *
 *     void reader_init(struct reader *r, const char *data, size_t n) { r->at = data; r->left = n; }
 *
 * `data` flows to the member `at` and `n` to `left`. If any function steps `at` while it counts
 * `left` down, the two parameters are tied. A member is one node for all objects of its type, and a
 * parameter one for all calls, so the answers are estimates. They choose the contracts, which each
 * report shows, and nothing else depends on them. */
#ifndef ENV_LIBRARY_EVIDENCE_FLOW_H
#define ENV_LIBRARY_EVIDENCE_FLOW_H

#include "base/map.h"
#include "ir/ir.h"

enum flow_use {
    /* As a pointer. */
    FLOW_READ = 1 << 0,
    FLOW_WRITTEN = 1 << 1,
    FLOW_INDEXED = 1 << 2,    /* at an offset that varies */
    FLOW_SCANNED = 1 << 3,    /* its bytes are looked at one by one */
    FLOW_TERMINATED = 1 << 4, /* and tested for 0 */
    FLOW_MEASURED = 1 << 5,   /* by strlen, from its start */
    FLOW_COPIED = 1 << 6,     /* in bulk */
    FLOW_HAS_HEADER = 1 << 7,
    FLOW_TESTED = 1 << 8, /* for NULL */
    FLOW_FREED = 1 << 9,
    FLOW_STORED = 1 << 10,
    FLOW_HANDED_OUT = 1 << 11, /* to a callback, or a function without a body */
    FLOW_CALLED = 1 << 12,
    FLOW_IS_FORMAT = 1 << 13,
    /* As a number. */
    FLOW_COMPARED = 1 << 14,
    FLOW_OFFSETS = 1 << 15, /* it goes into an address, or the size of an access */
    FLOW_SIZES_BLOCK = 1 << 16,
    /* Of the node itself: the library stores something other than 0 there. */
    FLOW_ASSIGNED = 1 << 17,
};

/* The ways in which a number goes with the accesses through a pointer. */
enum tie_kind {
    TIE_LOOSE = 1 << 0,   /* it takes part in a test that guards them */
    TIE_OFFSET = 1 << 1,  /* an offset is computed from it */
    TIE_PRODUCT = 1 << 2, /* times another number */
    TIE_END = 1 << 3,     /* p + n */
    TIE_INDEX = 1 << 4,   /* p[i], where i is compared with it */
    TIE_SIZE = 1 << 5,    /* memcpy(p, q, n) */
    /* For two of a kind. */
    TIE_MEETS = 1 << 6, /* they are compared, or subtracted */
    TIE_TIMES = 1 << 7, /* they are multiplied */
};

typedef struct flow_tie {
    unsigned kinds;
    uint64_t unit; /* the most bytes for each step of the number, or 0 if that is not known */
} flow_tie;

typedef struct flow_uses {
    unsigned flags;
    uint64_t extent;        /* the end of the farthest access at a constant offset */
    const ir_type *used_as; /* a struct whose members are accessed through it, or NULL */
} flow_uses;

/* What an edge keeps of a value. Each kind keeps less than the one before. */
typedef enum flow_kind { FLOW_EXACT, FLOW_STEPPED, FLOW_WITHIN, FLOW_DERIVED } flow_kind;

typedef uint32_t flow_node;

typedef struct flow_edge {
    flow_node to;
    flow_kind kind;
} flow_edge;

typedef struct flow_vertex {
    flow_uses uses;
    VEC(flow_edge) edges;
} flow_vertex;

typedef struct flow_pair {
    flow_node pointer, number;
    flow_tie tie;
} flow_pair;

typedef struct flow {
    VEC(flow_vertex) vertices; /* the first one is no node */
    VEC(flow_pair) pairs;
    map nodes, known;
} flow;

/* Each adds the node if it is new. A cell is what a parameter points to. */
flow_node flow_parameter(flow *graph, const ir_function *function, uint32_t reg);
flow_node flow_cell(flow *graph, const ir_function *function, uint32_t reg);
flow_node flow_result(flow *graph, const ir_function *function);
flow_node flow_member(flow *graph, const ir_type *record, uint64_t offset);
flow_node flow_global(flow *graph, uint32_t index, uint64_t offset);
void flow_add_edge(flow *graph, flow_node from, flow_node to, flow_kind kind);
void flow_add_pair(flow *graph, flow_pair pair);

/* The uses in all places that the value reaches. */
flow_uses flow_uses_of(const flow *graph, flow_node node);
flow_tie flow_tie_between(const flow *graph, flow_node pointer, flow_node number);
/* `kind` is one of those for two of a kind. */
bool flow_meet(const flow *graph, flow_node first, flow_node second, unsigned kind);
void flow_free(flow *graph);

#endif
