/* The client frees the node that it was given to own, and passes a node only with its own list.
 * Lists can be linked in more ways than a client with a few objects tries, so there is no proof.
 * options: --entry list_length --timeout 3
 * verdict: unknown
 * verdict(BUG): unsafe
 * reason: may link or mix two objects
 */
#include "../support/common.h"

struct link {
    struct link *before, *after;
};

struct list {
    struct link *first, *last;
};

struct list *list_new(void)
{
    return calloc(1, sizeof(struct list));
}

struct link *link_new(void)
{
    return calloc(1, sizeof(struct link));
}

void list_add(struct list *list, struct link *link)
{
    *link = (struct link){list->last, NULL};
    *(list->last ? &list->last->after : &list->first) = link;
    list->last = link;
}

void list_unlink(struct list *list, struct link *link)
{
    *(link->before ? &link->before->after : &list->first) = link->after;
    *(link->after ? &link->after->before : &list->last) = link->before;
}

struct link *list_pop(struct list *list)
{
    struct link *link = list->last;
    if (link && UNLESS_BUG(1, !link->before))
        list_unlink(list, link);
    else if (link)
        list->last = link->before;
    return link;
}

int list_length(const struct list *list)
{
    int length = 0;
    for (const struct link *link = list->first; link; link = link->after) /* expect(BUG): use-after-free */
        length++;
    return length;
}
