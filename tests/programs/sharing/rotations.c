/* A tree with parent links grows, and any node may be rotated above its parent.
 * options: --malloc-never-fails --search pooled
 * verdict(BUG): unknown
 * reason(BUG): no owner */
#include "../support/common.h"

struct node {
    struct node *left, *right, *parent;
};

static struct node **link_to(struct node *node, struct node **root)
{
    if (!node->parent)
        return root;
    return node->parent->left == node ? &node->parent->left : &node->parent->right;
}

static void rotate_right(struct node *upper, struct node **root)
{
    struct node *lower = upper->left;
    *link_to(upper, root) = lower;
    lower->parent = upper->parent;
    upper->left = UNLESS_BUG(lower->right, NULL);
    if (upper->left)
        upper->left->parent = upper;
    lower->right = upper;
    upper->parent = lower;
}

int main(void)
{
    struct node *root = calloc(1, sizeof *root);
    while (input()) {
        struct node *node = root;
        while (node->right && input())
            node = node->right;
        if (node->left && input()) {
            rotate_right(node, &root);
        } else {
            struct node *added = calloc(1, sizeof *added);
            *added = (struct node){node->left, NULL, node};
            if (added->left)
                added->left->parent = added;
            node->left = added;
        }
    }
    for (struct node *node = root, *next; node; node = next) {
        next = node->left ? node->left : node->right;
        if (next)
            continue;
        next = node->parent;
        *link_to(node, &root) = NULL;
        free(node);
    }
}
