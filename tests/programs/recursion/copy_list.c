/* Direct recursion to any depth. The twin's copy shares its last node with the original. */
#include "../support/list.h"

static struct item *copy(struct item *list)
{
    if (!list || UNLESS_BUG(0, !list->next))
        return list;
    return prepend(copy(list->next), list->key);
}

static void destroy(struct item *list)
{
    if (!list)
        return;
    destroy(list->next); /* expect(BUG): use-after-free */
    free(list);
}

int main(void)
{
    struct item *list = any_list(), *twin = copy(list);
    destroy(list);
    destroy(twin);
}
