/* Nodes come and go in pairs. */
#include "../support/list.h"

int main(void)
{
    struct item *list = UNLESS_BUG(NULL, prepend(NULL, 0));
    while (input())
        list = prepend(prepend(list, 0), 0);
    while (list) {
        struct item *rest = list->next->next; /* expect(BUG): null-deref */
        free(list->next);
        free(list);
        list = rest;
    }
}
