/* The stand-in for tsearch's tree in a proof: a list of the same nodes, linked through child[1], in
 * any order. A search compares its key with all of them, which covers any path down the tree. */
#include "tree.h"

tree_node *__memprove_find_listed(const void *key, tree_node *first, key_order *compare)
{
    memprove_note_assumption("the comparison that tsearch gets is a consistent order");
    tree_node *found = NULL;
    for (tree_node *node = first; node && !found; node = node->child[1])
        if (compare(key, node->key) == 0)
            found = node;
    return found;
}

tree_node *__memprove_add_listed(const void *key, tree_node **root)
{
    tree_node *node = malloc(sizeof *node);
    if (!node)
        return NULL;
    while (*root && memprove_approximate(1))
        root = &(*root)->child[1];
    *node = (tree_node){key, {NULL, *root}, 0};
    return *root = node;
}

/* The real tree may move another key into the deleted key's node, and free that key's node. */
void *__memprove_delete_listed(const void *key, tree_node **root, key_order *compare)
{
    static char some_parent;
    tree_node **link = root;
    while (*link && compare(key, (*link)->key) != 0)
        link = &(*link)->child[1];
    tree_node *node = *link;
    if (!node)
        return NULL;
    *link = node->child[1];
    for (link = root; *link && memprove_approximate(1);)
        link = &(*link)->child[1];
    if (*link) {
        tree_node *moved = node;
        node = *link;
        *moved = *node;
        *link = moved;
    }
    free(node);
    return &some_parent;
}

/* Any nodes, any number of times. */
void __memprove_walk_listed(const tree_node *first, tree_action *act, void *context)
{
    while (first && memprove_approximate(1)) {
        const tree_node *node = first;
        while (node->child[1] && memprove_approximate(1))
            node = node->child[1];
        act(node, (int)memprove_approximate(2), (int)memprove_approximate(7), context);
    }
}
