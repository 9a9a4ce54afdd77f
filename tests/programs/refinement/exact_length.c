/* The list has exactly seven nodes, which a segment of two or more forgets. */
#include "../support/list.h"

int main(void)
{
    struct item *list = NULL;
    for (int i = 0; i < 7; i++)
        list = prepend(list, 0);
    while (input()) {
        struct item *last = list->next->next->next->next->next->next;
        UNLESS_BUG(last, last->next)->key = 1; /* expect(BUG): null-deref */
    }
    free_list(list);
}
