/* A state's objects by id, as a tree with 32 children to a node. Tables share their nodes and copy
 * them on write, so a fork costs nothing for each object, and a change copies only the few nodes on
 * the way to its id. A node holds one reference to each of its children or objects. */
#ifndef SMG_OBJECT_TABLE_H
#define SMG_OBJECT_TABLE_H

#include "smg/object.h"

enum { TABLE_BITS = 5, TABLE_WIDTH = 1 << TABLE_BITS };

typedef struct table_node {
    uint32_t references;
    union {
        struct table_node *children[TABLE_WIDTH]; /* NULL for one without objects */
        object *objects[TABLE_WIDTH];
    };
} table_node;

/* A zeroed table is empty. */
typedef struct object_table {
    table_node *root;
    uint32_t count; /* all ids are below it */
    uint32_t shift; /* the bits of an id that the nodes below the root decide */
} object_table;

/* NULL for an object that is gone. The id must be below the count. */
static inline object *object_table_get(const object_table *table, object_id id)
{
    const table_node *node = table->root;
    for (uint32_t shift = table->shift; node && shift; shift -= TABLE_BITS)
        node = node->children[id >> shift & (TABLE_WIDTH - 1)];
    return node ? node->objects[id & (TABLE_WIDTH - 1)] : NULL;
}

/* The id's place in a node that no other table shares. Valid until the table is next shared. */
object **object_table_place(object_table *table, object_id id);
/* Raises the count to at least this. The new ids have no objects. */
void object_table_grow(object_table *table, uint32_t count);
/* For a table that was copied by assignment. */
void object_table_share(object_table *table);
void object_table_free(object_table *table);

#endif
