/* All keys lie in a range, and so are good indices. */
#include "../support/list.h"

int main(void)
{
    char seen[10];
    struct item *list = NULL;
    while (input())
        list = prepend(list, input_between(0, UNLESS_BUG(9, 10)));
    for (struct item *item = list; item; item = item->next)
        seen[item->key] = 1; /* expect(BUG): out-of-bounds */
    free_list(list);
}
