/* Any node of a doubly linked list is unlinked, and the list is then walked backwards. */
#include "../support/common.h"

struct node {
    struct node *next, *previous;
};

int main(void)
{
    struct node *first = NULL, *last = NULL;
    do {
        struct node *node = allocate(sizeof *node);
        *node = (struct node){NULL, last};
        *(last ? &last->next : &first) = node;
        last = node;
    } while (input());

    struct node *chosen = first;
    while (chosen->next && input())
        chosen = chosen->next;
    *(chosen->previous ? &chosen->previous->next : &first) = chosen->next;
    if (!chosen->next)
        last = chosen->previous;
    else if (UNLESS_BUG(1, chosen->previous != NULL))
        chosen->next->previous = chosen->previous;
    free(chosen);

    while (last) {
        struct node *previous = last->previous; /* expect(BUG): use-after-free */
        free(last);
        last = previous;
    }
}
