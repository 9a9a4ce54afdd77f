/* A drawing of one memory graph in source terms. Like the result that holds it, it is plain data
 * with no pointer into the program or the graph. */
#ifndef EXPLAIN_PICTURE_H
#define EXPLAIN_PICTURE_H

#include "base/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum picture_kind {
    PICTURE_FRAME,    /* the variables of one call, or the globals; each field is a variable */
    PICTURE_VARIABLE, /* a variable that lives in memory */
    PICTURE_REGION,
    PICTURE_SINGLY_LINKED,
    PICTURE_DOUBLY_LINKED,
    PICTURE_TREE,
    PICTURE_OPTIONAL, /* a 0/1 object */
    PICTURE_ARRAY_RANGE,
    PICTURE_ON_DEMAND,
} picture_kind;

typedef enum picture_target {
    PICTURE_TO_NOTHING, /* the field holds no address */
    PICTURE_TO_REGION,
    PICTURE_TO_FIRST,
    PICTURE_TO_LAST,
    PICTURE_TO_ALL,
} picture_target;

typedef struct picture_field {
    const char *name;
    const char *value; /* for an address, its offset as in "+8", or "" */
    picture_target target;
    uint32_t object; /* the index of the object that it points to */
    bool is_link;    /* it leads on to the next node of a list, or to a child in a tree */
    bool is_back_link;
} picture_field;

typedef struct picture_object {
    picture_kind kind;
    const char *name; /* of the variable or function; else "" */
    const char *type; /* "struct node", or "" if unknown */
    const char *size; /* in bytes */
    uint32_t minimum_length;
    uint32_t level; /* above 0, each node of the segment that points here has a copy of its own */
    bool is_dead;   /* freed, or out of scope */
    bool is_lost;   /* allocated, but no variable leads to it */
    picture_field *fields;
    uint32_t field_count;
} picture_object;

typedef struct picture {
    picture_object *objects;
    uint32_t object_count;
    uint32_t omitted_count; /* objects that did not fit */
} picture;

/* Says what the pointer variables hold: "`head`: a doubly linked list of 2 or more `struct node`".
 */
const char *picture_sentence(const picture *picture, arena *arena);

#endif
