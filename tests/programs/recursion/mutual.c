/* Two functions take turns along a list: one frees its node and the other keeps it. */
#include "../support/list.h"

static struct item *drop_first(struct item *list);

static struct item *keep_first(struct item *list)
{
    if (UNLESS_BUG(list != NULL, 1))
        list->next = drop_first(list->next); /* expect(BUG): null-deref */
    return list;
}

static struct item *drop_first(struct item *list)
{
    if (!list)
        return NULL;
    struct item *rest = list->next;
    free(list);
    return keep_first(rest);
}

int main(void)
{
    free_list(drop_first(any_list()));
}
