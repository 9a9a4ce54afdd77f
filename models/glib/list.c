/* GList, the doubly linked list. The functions that ignore `prev` are in slist.c. */
#include "glib.h"

static GList *new_between(GList *prev, GList *next, void *data)
{
    GList *node = __memprove_glib_allocate(sizeof *node);
    node->data = data;
    node->next = next;
    node->prev = prev;
    if (prev)
        prev->next = node;
    if (next)
        next->prev = node;
    return node;
}

GList *g_list_alloc(void)
{
    return new_between(NULL, NULL, NULL);
}

GList *g_list_prepend(GList *list, void *data)
{
    return new_between(list ? list->prev : NULL, list, data);
}

GList *g_list_first(GList *list)
{
    while (list && list->prev)
        list = list->prev;
    return list;
}

GList *g_list_last(GList *list)
{
    return (GList *)g_slist_last((GSList *)list);
}

GList *g_list_nth(GList *list, unsigned index)
{
    return (GList *)g_slist_nth((GSList *)list, index);
}

GList *g_list_nth_prev(GList *list, unsigned distance)
{
    for (; list && distance > 0; distance--)
        list = list->prev;
    return list;
}

GList *g_list_find(GList *list, const void *data)
{
    return (GList *)g_slist_find((GSList *)list, data);
}

GList *g_list_find_custom(GList *list, const void *data, equal_function *compare)
{
    return (GList *)g_slist_find_custom((GSList *)list, data, compare);
}

GList *g_list_append(GList *list, void *data)
{
    GList *node = new_between(g_list_last(list), NULL, data);
    return list ? list : node;
}

GList *g_list_concat(GList *first, GList *second)
{
    if (!second)
        return first;
    second->prev = g_list_last(first);
    if (first)
        second->prev->next = second;
    return first ? first : second;
}

GList *g_list_insert_before(GList *list, GList *sibling, void *data)
{
    if (!list || !sibling)
        return g_list_append(list, data);
    GList *node = g_list_prepend(sibling, data);
    return node->prev ? list : node;
}

GList *g_list_insert(GList *list, void *data, int position)
{
    if (position == 0)
        return g_list_prepend(list, data);
    return g_list_insert_before(list, position < 0 ? NULL : g_list_nth(list, position), data);
}

GList *g_list_insert_sorted_with_data(GList *list, void *data, order_function *compare,
                                      void *context)
{
    if (!list || compare(data, list->data, context) <= 0)
        return g_list_prepend(list, data);
    GList *before = list;
    while (before->next && compare(data, before->next->data, context) > 0)
        before = before->next;
    new_between(before, before->next, data);
    return list;
}

GList *g_list_insert_sorted(GList *list, void *data, order_function *compare)
{
    return g_list_insert_sorted_with_data(list, data, compare, NULL);
}

/* GLib leaves a neighbour alone that does not point back. */
GList *g_list_remove_link(GList *list, GList *link)
{
    if (!link)
        return list;
    if (link->prev && link->prev->next == link)
        link->prev->next = link->next;
    if (link->next && link->next->prev == link)
        link->next->prev = link->prev;
    if (link == list)
        list = list->next;
    link->next = link->prev = NULL;
    return list;
}

GList *g_list_delete_link(GList *list, GList *link)
{
    list = g_list_remove_link(list, link);
    g_free(link);
    return list;
}

GList *g_list_remove(GList *list, const void *data)
{
    return g_list_delete_link(list, g_list_find(list, data));
}

GList *g_list_remove_all(GList *list, const void *data)
{
    for (GList *node = list, *next; node; node = next) {
        next = node->next;
        if (node->data == data)
            list = g_list_delete_link(list, node);
    }
    return list;
}

GList *g_list_reverse(GList *list)
{
    GList *last = NULL;
    while (list) {
        last = list;
        list = last->next;
        last->next = last->prev;
        last->prev = list;
    }
    return last;
}

GList *g_list_copy_deep(GList *list, copy_function *copy, void *context)
{
    GList *first = NULL, *last = NULL;
    for (; list; list = list->next) {
        last = new_between(last, NULL, copy ? copy(list->data, context) : list->data);
        if (!first)
            first = last;
    }
    return first;
}

GList *g_list_copy(GList *list)
{
    return g_list_copy_deep(list, NULL, NULL);
}

GList *g_list_sort_with_data(GList *list, order_function *compare, void *context)
{
    if (!list || !list->next)
        return list;
    for (GList *node = list; node; node = node->next)
        node->prev = NULL;
    list = (GList *)g_slist_sort_with_data((GSList *)list, compare, context);
    for (GList *node = list; node->next; node = node->next)
        node->next->prev = node;
    return list;
}

GList *g_list_sort(GList *list, order_function *compare)
{
    return g_list_sort_with_data(list, compare, NULL);
}
