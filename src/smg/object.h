/* Objects, the nodes of the memory graph. A region is one variable or one block. Its contents
 * are spans that cover it in order, without gaps. Their starts are terms, so a span may have a
 * symbolic length, and may be empty. A buffer of 100 bytes with a string of length n is
 *
 *     [0: unknown bytes, none 0] [n: value 0] [n + 1: unknown bytes]
 *
 * An abstract object stands for any number of like nodes: a segment for those of a list or a
 * tree, an element for the cells of an array. It may own other objects and symbols, and then
 * each of its nodes has its own copy of them. A list of records with a name each is one segment
 * that owns one region. */
#ifndef SMG_OBJECT_H
#define SMG_OBJECT_H

#include "ir/ir.h"
#include "logic/term.h"

typedef enum span_kind {
    SPAN_VALUE,   /* as long as the value is wide */
    SPAN_FILL,    /* the value, repeated from the span's start */
    SPAN_UNKNOWN, /* any bytes; if `value` names them, byte `origin` of the object is their first */
    SPAN_ELEMENTS, /* whole elements, each like the object whose base is `value` */
} span_kind;

typedef struct span {
    term start, value, origin;
    uint8_t kind;
    uint8_t flags;   /* unknown: the origin flags of its bytes */
    uint8_t nonzero; /* unknown: if not 0, it consists of elements of this size that are not 0 */
} span;

typedef VEC(span) span_list;

enum { NO_LINK = INT32_MIN, LINK_LIMIT = 32, ARRAY_LIMIT = 3 };

/* How the nodes of a segment are chained: one forward link makes a list, several a tree, and none
 * a 0/1 object. Forward links point to offset `head` of a node, and the back link to `back_head`.
 * Equal linkages are one pointer. */
typedef struct linkage {
    int32_t head, back, back_head;
    uint32_t count;
    int32_t links[LINK_LIMIT];
} linkage;

typedef enum object_kind {
    OBJECT_REGION,
    /* Nodes whose link fields are left out of the contents. The last node's forward link holds
     * `exit`; in a tree, the other unused links are NULL. The first node's back link holds `back`.
     * If there are no nodes, the first one's address is `exit` and the last one's `back`. */
    OBJECT_SEGMENT,
    OBJECT_ELEMENT, /* the elements of one span */
} object_kind;

typedef enum storage {
    STORAGE_HEAP,
    STORAGE_STACK,
    STORAGE_GLOBAL,
    STORAGE_FUNCTION,
    STORAGE_ON_DEMAND,
} storage;

enum {
    OBJECT_DEAD = 1, /* freed, or out of scope */
    OBJECT_CONSTANT = 2,
    OBJECT_KEPT = 4, /* code outside the program points to it */
    OBJECT_NEVER_LEAKS = 8,
    OBJECT_NOT_FREEABLE = 16,
    OBJECT_ELASTIC = 32,             /* see IR_BLOCK_ELASTIC */
    OBJECT_MAY_BE_KEPT = 64,         /* in an exact state: its loss may be no leak */
    OBJECT_SHARED_WITH_DEVICE = 128, /* a device has its address, and may write to it at any time */
    OBJECT_COPY = 256,               /* see memprove_may_copy */
    OBJECT_OF_DEVICE = 512,          /* see IR_BLOCK_OF_DEVICE */
};

/* An instruction and the calls that led to it. Equal paths are one pointer. */
typedef struct call_path {
    const struct call_path *caller;
    const ir_instruction *instruction;
    uint32_t id, depth;
} call_path;

/* A part of an object that the program indexes. No proof depends on it. */
typedef struct array_zone {
    int64_t start, end;
    uint32_t stride;
} array_zone;

/* How a block is known to be reachable; see smg/anchors.h. */
typedef struct anchor {
    object_id holder; /* a pointer to the block was stored in this object, or 0 */
    uint32_t offset;
    int64_t level; /* 0 for none */
} anchor;

typedef struct object {
    uint32_t references;
    uint8_t kind, storage;
    uint16_t flags;
    uint8_t alignment; /* in bits */
    object_id owner;
    term size;
    span_list spans;
    /* If set, another version of this large array has the spans, and `spans` is empty. */
    struct difference *difference;
    anchor anchor;
    bool has_symbolic_start;
    bool is_written; /* on-demand memory: the program may have stored to it */

    const linkage *linkage;
    term exit, back;
    term length;   /* the number of nodes, or 0 if it is not tracked */
    term position; /* an owned symbol: how many nodes precede each one. 0 if it is not tracked */
    uint32_t minimum_length;
    term stand_in;    /* from IR_PRIMITIVE_STAND_IN, or 0 */
    bool is_spoiled;  /* by IR_PRIMITIVE_SPOIL */
    uint32_t version; /* how many have followed each other since the spans were last copied */

    /* What follows serves reports and heuristics. */
    const call_path *allocated, *freed;
    const ir_type *type;
    const char *name;
    uint8_t array_count;
    bool array_is_written; /* since the last abstraction */
    uint8_t array_heat;    /* how many abstractions found it written */
    array_zone arrays[ARRAY_LIMIT];
} object;

object *object_new(void);
object *object_copy(const object *o);
void object_release(object *o);
/* Puts `count` parts in the place of the spans from `first` up to `end`. */
void spans_splice(span_list *spans, uint32_t first, uint32_t end, const span *parts,
                  uint32_t count);
/* The same for a shared object, at a cost that does not depend on its size: the result is a new
 * version that takes over the spans, and the old one keeps only how it differs. It takes over one
 * reference. */
object *object_next_version(object *o, uint32_t first, uint32_t end, const span *parts,
                            uint32_t count);
/* Brings the spans back to a version that has a difference. All others then have one. */
void object_fetch_spans(object *o);

static inline bool object_is_live_block(const object *o)
{
    return o->storage == STORAGE_HEAP && !(o->flags & OBJECT_DEAD);
}

static inline term span_end(const object *o, uint32_t index)
{
    return index + 1 < o->spans.count ? o->spans.items[index + 1].start : o->size;
}

/* Calls `visit` with the place of each term that is not 0. */
void object_each_term(object *o, void (*visit)(void *context, term *place), void *context);
/* Merges neighbouring spans that say the same, and drops those that are plainly empty. */
void object_tidy(terms *table, object *o);
/* The span that holds a constant offset, in an object whose starts are all constant. */
uint32_t object_span_at(const terms *table, const object *o, int64_t offset);
const array_zone *object_zone_at(const object *o, int64_t offset);
/* The program's own call that allocated the object, or NULL. */
const ir_instruction *allocation_site(const object *o);

#endif
