/* Nodes have three children, and each holds a list. */
#include "../support/list.h"

struct node {
    struct node *low, *equal, *high;
    struct item *items;
};

static struct node *build(void)
{
    if (!input())
        return NULL;
    struct node *node = allocate(sizeof *node);
    node->items = any_list();
    node->low = build();
    node->equal = build();
    node->high = build();
    return node;
}

static void destroy(struct node *node)
{
    if (!node)
        return;
    destroy(node->low);
    destroy(node->equal);
    destroy(node->high);
#ifndef BUG
    free_list(node->items);
#endif
    free(node); /* expect(BUG): leak */
}

int main(void)
{
    destroy(build());
}
