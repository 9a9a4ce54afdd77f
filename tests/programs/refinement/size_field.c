/* A counter equals the length of the list, whatever that is. */
#include "../support/list.h"

int main(void)
{
    struct item *list = NULL;
    long size = 0;
    while (input() && size < 1000000) {
        list = prepend(list, 0);
        size++;
    }
    for (long i = 0; i < UNLESS_BUG(size, size + 1); i++) {
        struct item *rest = list->next; /* expect(BUG): null-deref */
        free(list);
        list = rest;
    }
}
