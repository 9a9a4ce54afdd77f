/* The node of tsearch's tree, for the real tree (tree.c) and for its stand-in (tree_proof.c). */
#ifndef MODELS_POSIX_TREE_H
#define MODELS_POSIX_TREE_H

#include "posix.h"

/* A program reads the key through the pointer to the node, so the key comes first. */
typedef struct tree_node {
    const void *key;
    struct tree_node *child[2];
    int is_red;
} tree_node;

typedef int key_order(const void *first, const void *second);
typedef void tree_action(const void *node, int visit, int depth, void *context);

enum { BEFORE_CHILDREN, BETWEEN_CHILDREN, AFTER_CHILDREN, AT_LEAF };

tree_node *__memprove_find_listed(const void *key, tree_node *first, key_order *compare);
tree_node *__memprove_add_listed(const void *key, tree_node **root);
void *__memprove_delete_listed(const void *key, tree_node **root, key_order *compare);
void __memprove_walk_listed(const tree_node *first, tree_action *act, void *context);

#endif
