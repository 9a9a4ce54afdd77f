/* A list of any length is reversed in place. The twin reads a link after it freed the node. */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list(), *reversed = NULL;
    while (list) {
        struct item *rest = list->next;
        list->next = reversed;
        reversed = list;
        list = rest;
    }
    while (reversed) {
        struct item *item = reversed;
        reversed = item->next;
        free(item);
        if (UNLESS_BUG(0, reversed && item->next)) /* expect(BUG): use-after-free */
            break;
    }
}
