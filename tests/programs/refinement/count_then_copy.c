/* The nodes are counted, and then copied into an array of that size. */
#include "../support/list.h"

int main(void)
{
    struct item *list = any_list();
    size_t count = 0, used = 0;
    for (struct item *item = list; UNLESS_BUG(item, item && item->next); item = item->next)
        count++;
    int *keys = calloc(count, sizeof *keys);
    for (struct item *item = list; keys && item; item = item->next)
        keys[used++] = item->key; /* expect(BUG): out-of-bounds */
    free(keys);
    free_list(list);
}
