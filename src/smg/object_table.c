/* Copies and frees the nodes of a table. Its height is at most 7, which bounds the recursion. */
#include "smg/object_table.h"

static table_node *own_node(table_node *node, bool is_leaf)
{
    if (node && node->references == 1)
        return node;
    table_node *copy = node ? duplicate(node, sizeof *node) : allocate_zeroed(1, sizeof *node);
    copy->references = 1;
    if (!node)
        return copy;
    node->references--;
    for (unsigned i = 0; i < TABLE_WIDTH; i++) {
        if (is_leaf && copy->objects[i])
            copy->objects[i]->references++;
        else if (!is_leaf && copy->children[i])
            copy->children[i]->references++;
    }
    return copy;
}

object **object_table_place(object_table *table, object_id id)
{
    table_node *node = table->root = own_node(table->root, !table->shift);
    for (uint32_t shift = table->shift; shift; shift -= TABLE_BITS) {
        table_node **child = &node->children[id >> shift & (TABLE_WIDTH - 1)];
        node = *child = own_node(*child, shift == TABLE_BITS);
    }
    return &node->objects[id & (TABLE_WIDTH - 1)];
}

void object_table_grow(object_table *table, uint32_t count)
{
    table->count = MAX(table->count, count);
    while (table->count > (uint64_t)TABLE_WIDTH << table->shift) {
        table_node *root = own_node(NULL, false);
        root->children[0] = table->root;
        table->root = root;
        table->shift += TABLE_BITS;
    }
}

void object_table_share(object_table *table)
{
    if (table->root)
        table->root->references++;
}

static void release_node(table_node *node, uint32_t shift)
{
    if (--node->references)
        return;
    for (unsigned i = 0; i < TABLE_WIDTH; i++) {
        if (!shift && node->objects[i])
            object_release(node->objects[i]);
        else if (shift && node->children[i])
            release_node(node->children[i], shift - TABLE_BITS);
    }
    free(node);
}

void object_table_free(object_table *table)
{
    if (table->root)
        release_node(table->root, table->shift);
    *table = (object_table){0};
}
