/* What is known about the members of a library's objects of one type. invariant.c gathers it from
 * each object that the client holds at the head of its loop, and invariant_words.c puts it into a
 * sentence. Each further object can only widen a range or add a possibility. */
#ifndef EXPLAIN_DRAW_INVARIANT_H
#define EXPLAIN_DRAW_INVARIANT_H

#include "explain/draw.h"

#define RANGE_NONE ((range){WIDE_INFINITY, -WIDE_INFINITY})

/* What a pointer may be. */
enum {
    MAY_BE_NULL = 1,
    MAY_BE_BLOCK = 2, /* within a live object, or at its end */
    MAY_BE_STRING = 4,
    MAY_BE_FUNCTION = 8,
    MAY_BE_LIST = 16,
    MAY_BE_LAST_NODE = 32,
    MAY_BE_RING = 64,
    MAY_BE_TREE = 128,
    MAY_BE_ANYTHING = 256,
};

typedef struct member_facts {
    const char *name;
    const ir_type *type;
    unsigned may_be;
    /* A number's value. For a pointer to a block, the bytes from there to the block's end. */
    range amount;
    /* By member. For two numbers, or two pointers: this one minus that. For a pointer and a number:
     * the bytes that it has beyond that many elements, or its list's nodes beyond that many. */
    range *excess;
} member_facts;

typedef struct object_facts {
    const ir_type *type;
    member_facts *members;
    uint32_t count;
} object_facts;

static inline bool is_pointer_member(const member_facts *member)
{
    return member->type->kind == IR_TYPE_POINTER;
}

static inline uint64_t unit_of(const ir_type *pointer)
{
    return pointer->target && pointer->target->size ? pointer->target->size : 1;
}

/* NULL if there is nothing to say. */
const char *invariant_in_words(const object_facts *known, arena *arena);

#endif
