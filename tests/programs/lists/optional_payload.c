/* Some nodes own a block and others do not: an object that exists 0 or 1 times. */
#include "../support/common.h"

struct node {
    struct node *next;
    int *payload;
};

int main(void)
{
    struct node *list = NULL;
    while (input()) {
        struct node *node = allocate(sizeof *node);
        *node = (struct node){list, input() ? allocate(sizeof(int)) : NULL};
        list = node;
    }
    while (list) {
        struct node *node = list;
        list = node->next;
        if (UNLESS_BUG(node->payload, node->payload || list))
            *node->payload = 1; /* expect(BUG): null-deref */
        free(node->payload);
        free(node);
    }
}
