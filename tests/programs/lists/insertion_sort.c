/* Sorting moves every node to a second list, in the middle of which a cursor stands. */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list(), *sorted = NULL;
    while (list) {
        struct item *item = list, *before = NULL, *after = sorted;
        list = list->next;
        while (UNLESS_BUG(after, sorted) && after->key < item->key) { /* expect(BUG): null-deref */
            before = after;
            after = after->next;
        }
        item->next = after;
        if (before)
            before->next = item;
        else
            sorted = item;
    }
    free_list(sorted);
}
