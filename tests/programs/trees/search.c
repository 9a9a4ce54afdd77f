/* A cursor descends a tree of any shape. */
#include "../support/tree.h"

int main(void)
{
    struct tree *root = any_tree(), *cursor = root;
    int key = input();
    while (UNLESS_BUG(cursor, root) && cursor->key != key) /* expect(BUG): null-deref */
        cursor = key < cursor->key ? cursor->left : cursor->right;
    free_tree(root);
}
