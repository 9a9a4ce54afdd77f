/* Nodes zeroed as a whole fold with nodes zeroed field by field. */
#include "../support/common.h"

struct node {
    struct node *next;
    char *name;
    int low, high;
};

int main(void)
{
    struct node *list = NULL;
    while (input()) {
        struct node *node = allocate(sizeof *node);
        if (input()) {
            memset(node, 0, sizeof *node);
        } else {
            node->name = NULL;
            node->low = 0;
            node->high = UNLESS_BUG(0, 1);
        }
        node->next = list;
        list = node;
    }
    while (list) {
        struct node *node = list;
        list = node->next;
        assert(!node->name && !node->low && !node->high); /* expect(BUG): assertion */
        free(node);
    }
}
