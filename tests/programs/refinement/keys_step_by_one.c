/* Each key is one more than the next. */
#include "../support/list.h"

int main(void)
{
    struct item *list = NULL;
    for (int key = 0; key < 1000000 && input(); key += UNLESS_BUG(1, 1 + (key == 3)))
        list = prepend(list, key);
    for (struct item *item = list; item && item->next; item = item->next)
        assert(item->key == item->next->key + 1); /* expect(BUG): assertion */
    free_list(list);
}
