/* One function is applied to two lists, each time with the other out of its reach. */
#include "../support/list.h"

static struct item *last_of(struct item *list)
{
    while (list->next) /* expect(BUG): null-deref */
        list = list->next;
    return list;
}

int main(void)
{
    struct item *first = prepend(any_list(), 0);
    struct item *second = UNLESS_BUG(prepend(any_list(), 0), any_list());
    last_of(first)->key = 1;
    last_of(second)->next = first;
    free_list(second);
}
