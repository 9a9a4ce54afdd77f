/* A binary search tree, built without recursion and destroyed with it. */
#include "common.h"

struct tree {
    struct tree *left, *right;
    int key;
};

static inline struct tree *leaf(int key)
{
    struct tree *tree = allocate(sizeof *tree);
    tree->left = tree->right = NULL;
    tree->key = key;
    return tree;
}

static inline struct tree *any_tree(void)
{
    struct tree *root = NULL;
    while (input()) {
        int key = input();
        struct tree **link = &root;
        while (*link)
            link = key < (*link)->key ? &(*link)->left : &(*link)->right;
        *link = leaf(key);
    }
    return root;
}

static inline void free_tree(struct tree *tree)
{
    if (!tree)
        return;
    free_tree(tree->left);
    free_tree(tree->right);
    free(tree);
}
