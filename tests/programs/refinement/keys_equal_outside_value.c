/* All keys equal one unknown number. */
#include "../support/list.h"

int main(void)
{
    int owner = input();
    struct item *list = NULL;
    while (input())
        list = prepend(list, UNLESS_BUG(owner, list ? input() : owner));
    for (struct item *item = list; item; item = item->next)
        assert(item->key == owner); /* expect(BUG): assertion */
    free_list(list);
}
