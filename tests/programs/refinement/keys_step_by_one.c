/* Each key is one more than the next, so a counter can run back down along them. */
#include "../support/list.h"

int main(void)
{
    struct item *list = NULL;
    int key = 0;
    for (; key < 1000000 && input(); key += UNLESS_BUG(1, 1 + (key == 3)))
        list = prepend(list, key);
    while (list) {
        struct item *rest = list->next;
        key--;
        assert(list->key == key); /* expect(BUG): assertion */
        free(list);
        list = rest;
    }
}
