/* So do loops and recursion over a tree that was passed in. */
#include "../support/common.h"

struct tree {
    struct tree *left, *right;
    int key;
};

struct tree *tree_find(struct tree *tree, int key)
{
    while (tree && tree->key != key)
        tree = key < tree->key ? tree->left : tree->right;
    return tree;
}

void tree_free(struct tree *tree)
{
    if (!tree)
        return;
    tree_free(tree->left);
#ifdef BUG
    free(tree);
#endif
    tree_free(tree->right); /* expect(BUG): use-after-free */
    free(tree);
}
