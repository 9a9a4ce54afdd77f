/* Loops over a list that was passed in end, for every length. */
#include "../support/common.h"

struct node {
    struct node *next;
    int value;
};

int list_sum(const struct node *list)
{
    int sum = 0;
    for (; list; list = list->next)
        sum += list->value;
    return sum;
}

struct node *list_reverse(struct node *list)
{
    struct node *reversed = NULL;
    while (list) {
        struct node *next = list->next;
        list->next = reversed;
        reversed = list;
        list = next;
    }
    return reversed;
}

void list_free(struct node *list)
{
    while (list) {
        struct node *node = list;
        list = list->next;
        free(node);
#ifdef BUG
        list = node->next; /* expect(BUG): use-after-free */
#endif
    }
}
