/* GSList, the singly linked list. A GList begins like a GSList, so the functions that follow only
 * `next` serve it too. */
#include "glib.h"

GSList *g_slist_prepend(GSList *list, void *data)
{
    GSList *node = __memprove_glib_allocate(sizeof *node);
    node->data = data;
    node->next = list;
    return node;
}

GSList *g_slist_alloc(void)
{
    return g_slist_prepend(NULL, NULL);
}

void g_slist_free_1(GSList *node)
{
    g_free(node);
}

void g_slist_free(GSList *list)
{
    while (list) {
        GSList *next = list->next;
        g_free(list);
        list = next;
    }
}

void g_slist_foreach(GSList *list, visit_function *visit, void *context)
{
    while (list) {
        GSList *next = list->next;
        visit(list->data, context);
        list = next;
    }
}

void g_slist_free_full(GSList *list, destroy_function *destroy)
{
    for (GSList *node = list, *next; node; node = next) {
        next = node->next;
        destroy(node->data);
    }
    g_slist_free(list);
}

void g_clear_slist(GSList **place, destroy_function *destroy)
{
    GSList *list = *place;
    *place = NULL;
    if (destroy)
        g_slist_free_full(list, destroy);
    else
        g_slist_free(list);
}

GSList *g_slist_last(GSList *list)
{
    while (list && list->next)
        list = list->next;
    return list;
}

unsigned g_slist_length(GSList *list)
{
    unsigned length = 0;
    for (; list; list = list->next)
        length++;
    return length;
}

GSList *g_slist_nth(GSList *list, unsigned index)
{
    for (; list && index > 0; index--)
        list = list->next;
    return list;
}

void *g_slist_nth_data(GSList *list, unsigned index)
{
    list = g_slist_nth(list, index);
    return list ? list->data : NULL;
}

GSList *g_slist_find(GSList *list, const void *data)
{
    while (list && list->data != data)
        list = list->next;
    return list;
}

GSList *g_slist_find_custom(GSList *list, const void *data, equal_function *compare)
{
    while (compare && list && compare(list->data, data) != 0)
        list = list->next;
    return list;
}

int g_slist_position(GSList *list, GSList *node)
{
    for (int index = 0; list; list = list->next, index++)
        if (list == node)
            return index;
    return -1;
}

int g_slist_index(GSList *list, const void *data)
{
    for (int index = 0; list; list = list->next, index++)
        if (list->data == data)
            return index;
    return -1;
}

SAME_AS(g_slist_free_1, g_list_free_1);
SAME_AS(g_slist_free, g_list_free);
SAME_AS(g_slist_foreach, g_list_foreach);
SAME_AS(g_slist_free_full, g_list_free_full);
SAME_AS(g_clear_slist, g_clear_list);
SAME_AS(g_slist_length, g_list_length);
SAME_AS(g_slist_nth_data, g_list_nth_data);
SAME_AS(g_slist_position, g_list_position);
SAME_AS(g_slist_index, g_list_index);

GSList *g_slist_concat(GSList *first, GSList *second)
{
    if (first && second)
        g_slist_last(first)->next = second;
    return first ? first : second;
}

GSList *g_slist_append(GSList *list, void *data)
{
    return g_slist_concat(list, g_slist_prepend(NULL, data));
}

GSList *g_slist_insert_before(GSList *list, GSList *sibling, void *data)
{
    if (!list || list == sibling)
        return g_slist_prepend(list, data);
    GSList *before = list;
    while (before->next && before->next != sibling)
        before = before->next;
    before->next = g_slist_prepend(before->next, data);
    return list;
}

GSList *g_slist_insert(GSList *list, void *data, int position)
{
    return g_slist_insert_before(list, position < 0 ? NULL : g_slist_nth(list, position), data);
}

GSList *g_slist_insert_sorted_with_data(GSList *list, void *data, order_function *compare,
                                        void *context)
{
    if (!list || compare(data, list->data, context) <= 0)
        return g_slist_prepend(list, data);
    GSList *before = list;
    while (before->next && compare(data, before->next->data, context) > 0)
        before = before->next;
    before->next = g_slist_prepend(before->next, data);
    return list;
}

GSList *g_slist_insert_sorted(GSList *list, void *data, order_function *compare)
{
    return g_slist_insert_sorted_with_data(list, data, compare, NULL);
}

GSList *g_slist_remove_link(GSList *list, GSList *link)
{
    if (!list || !link)
        return list;
    if (list == link) {
        list = link->next;
        link->next = NULL;
        return list;
    }
    GSList *before = list;
    while (before->next && before->next != link)
        before = before->next;
    if (before->next) {
        before->next = link->next;
        link->next = NULL;
    }
    return list;
}

GSList *g_slist_delete_link(GSList *list, GSList *link)
{
    list = g_slist_remove_link(list, link);
    g_free(link);
    return list;
}

static GSList *remove_data(GSList *list, const void *data, int removes_all)
{
    for (GSList *node = list, *before = NULL, *next; node; node = next) {
        next = node->next;
        if (node->data != data) {
            before = node;
            continue;
        }
        if (before)
            before->next = next;
        else
            list = next;
        g_free(node);
        if (!removes_all)
            break;
    }
    return list;
}

GSList *g_slist_remove(GSList *list, const void *data)
{
    return remove_data(list, data, 0);
}

GSList *g_slist_remove_all(GSList *list, const void *data)
{
    return remove_data(list, data, 1);
}

GSList *g_slist_reverse(GSList *list)
{
    GSList *reversed = NULL;
    while (list) {
        GSList *next = list->next;
        list->next = reversed;
        reversed = list;
        list = next;
    }
    return reversed;
}

GSList *g_slist_copy_deep(GSList *list, copy_function *copy, void *context)
{
    GSList *reversed = NULL;
    for (; list; list = list->next)
        reversed = g_slist_prepend(reversed, copy ? copy(list->data, context) : list->data);
    return g_slist_reverse(reversed);
}

GSList *g_slist_copy(GSList *list)
{
    return g_slist_copy_deep(list, NULL, NULL);
}

static GSList *link_in_order(GSList *sorted, GSList *node, order_function *compare, void *context)
{
    if (!sorted || compare(sorted->data, node->data, context) > 0) {
        node->next = sorted;
        return node;
    }
    GSList *before = sorted;
    while (before->next && compare(before->next->data, node->data, context) <= 0)
        before = before->next;
    node->next = before->next;
    before->next = node;
    return sorted;
}

/* Sorting by insertion is stable, and so ends with the same list as GLib's merge sort. */
GSList *g_slist_sort_with_data(GSList *list, order_function *compare, void *context)
{
    memprove_note_assumption("the comparison that sorts a GLib list is a consistent order");
    GSList *sorted = NULL;
    while (list) {
        GSList *next = list->next;
        sorted = link_in_order(sorted, list, compare, context);
        list = next;
    }
    return sorted;
}

GSList *g_slist_sort(GSList *list, order_function *compare)
{
    return g_slist_sort_with_data(list, compare, NULL);
}
