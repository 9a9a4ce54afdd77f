/* Rotations move every left child up, so that the root can always be freed. */
#include "../support/tree.h"

int main(void)
{
    struct tree *root = any_tree();
    while (root) {
        struct tree *top = root->left;
        if (top) {
            root->left = UNLESS_BUG(top->right, NULL);
            top->right = root; /* expect(BUG): leak */
        } else {
            top = root->right;
            free(root);
        }
        root = top;
    }
}
