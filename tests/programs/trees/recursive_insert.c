/* A tree is built and destroyed by recursion. The twin forgets the right subtrees. */
#include "../support/tree.h"

static struct tree *insert(struct tree *tree, int key)
{
    if (!tree)
        return leaf(key);
    if (key < tree->key)
        tree->left = insert(tree->left, key);
    else
        tree->right = insert(tree->right, key);
    return tree;
}

static void destroy(struct tree *tree)
{
    if (!tree)
        return;
    destroy(tree->left);
#ifndef BUG
    destroy(tree->right);
#endif
    free(tree); /* expect(BUG): leak */
}

int main(void)
{
    struct tree *root = NULL;
    while (input())
        root = insert(root, input());
    destroy(root);
}
