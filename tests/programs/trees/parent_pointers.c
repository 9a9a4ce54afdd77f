/* Leaves are freed one by one, climbing back by parent pointers. */
#include "../support/common.h"

struct node {
    struct node *left, *right, *parent;
};

int main(void)
{
    struct node *root = NULL;
    while (input()) {
        struct node *parent = NULL, **link = &root;
        while (*link) {
            parent = *link;
            link = input() ? &parent->left : &parent->right;
        }
        *link = allocate(sizeof **link);
        **link = (struct node){NULL, NULL, parent};
    }
    for (struct node *node = root; node;) {
        struct node *child = node->left ? node->left : node->right; /* expect(BUG): use-after-free */
        if (child) {
            node = child;
            continue;
        }
        struct node *parent = node->parent;
        if (parent && parent->left == node)
            parent->left = NULL;
        else if (UNLESS_BUG(parent, 0))
            parent->right = NULL;
        free(node);
        node = parent;
    }
}
