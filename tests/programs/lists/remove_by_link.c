/* Nodes are removed through a pointer to the link that leads to them. */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list();
    struct item **link = &list;
    while (*link) {
        struct item *item = *link;
        if (item->key == 3) {
#ifndef BUG
            *link = item->next;
#else
            if (item->next)
                *link = item->next;
#endif
            free(item);
        } else {
            link = &item->next;
        }
        if (*link && (*link)->key == 4) /* expect(BUG): use-after-free */
            break;
    }
    free_list(list);
}
