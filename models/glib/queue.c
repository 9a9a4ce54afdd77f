/* GQueue: a GList with a pointer to each end, and its length. */
#include "glib.h"

typedef struct GQueue {
    GList *head, *tail;
    unsigned length;
} GQueue;

GQueue *g_queue_new(void)
{
    return g_malloc0(sizeof(GQueue));
}

void g_queue_init(GQueue *queue)
{
    if (queue)
        *queue = (GQueue){0};
}

void g_queue_foreach(GQueue *queue, visit_function *visit, void *context)
{
    if (queue && visit)
        g_slist_foreach((GSList *)queue->head, visit, context);
}

void g_queue_clear_full(GQueue *queue, destroy_function *destroy)
{
    if (!queue)
        return;
    g_queue_foreach(queue, (visit_function *)(void (*)(void))destroy, NULL);
    queue->tail = NULL;
    g_slist_free((GSList *)queue->head);
    g_queue_init(queue);
}

void g_queue_clear(GQueue *queue)
{
    g_queue_clear_full(queue, NULL);
}

void g_queue_free_full(GQueue *queue, destroy_function *destroy)
{
    g_queue_clear_full(queue, destroy);
    g_free(queue);
}

void g_queue_free(GQueue *queue)
{
    g_queue_free_full(queue, NULL);
}

int g_queue_is_empty(GQueue *queue)
{
    return !queue || !queue->head;
}

unsigned g_queue_get_length(GQueue *queue)
{
    return queue ? queue->length : 0;
}

/* Puts the link before `next`, or last if that is NULL. */
static void link_before(GQueue *queue, GList *next, GList *link)
{
    link->next = next;
    link->prev = next ? next->prev : queue->tail;
    *(link->prev ? &link->prev->next : &queue->head) = link;
    *(next ? &next->prev : &queue->tail) = link;
    queue->length++;
}

static int may_push(const GQueue *queue, const GList *link)
{
    return queue && link && !link->prev && !link->next;
}

void g_queue_push_head_link(GQueue *queue, GList *link)
{
    if (may_push(queue, link))
        link_before(queue, queue->head, link);
}

void g_queue_push_tail_link(GQueue *queue, GList *link)
{
    if (may_push(queue, link))
        link_before(queue, NULL, link);
}

void g_queue_insert_before(GQueue *queue, GList *sibling, void *data)
{
    if (queue)
        link_before(queue, sibling, g_list_prepend(NULL, data));
}

void g_queue_insert_after(GQueue *queue, GList *sibling, void *data)
{
    if (queue)
        g_queue_insert_before(queue, sibling ? sibling->next : queue->head, data);
}

void g_queue_push_head(GQueue *queue, void *data)
{
    g_queue_insert_after(queue, NULL, data);
}

void g_queue_push_tail(GQueue *queue, void *data)
{
    g_queue_insert_before(queue, NULL, data);
}

GList *g_queue_peek_head_link(GQueue *queue)
{
    return queue ? queue->head : NULL;
}

GList *g_queue_peek_tail_link(GQueue *queue)
{
    return queue ? queue->tail : NULL;
}

GList *g_queue_peek_nth_link(GQueue *queue, unsigned index)
{
    return (GList *)g_slist_nth((GSList *)g_queue_peek_head_link(queue), index);
}

void g_queue_push_nth(GQueue *queue, void *data, int index)
{
    g_queue_insert_before(queue, index < 0 ? NULL : g_queue_peek_nth_link(queue, index), data);
}

void g_queue_insert_sorted(GQueue *queue, void *data, order_function *compare, void *context)
{
    GList *next = g_queue_peek_head_link(queue);
    while (next && compare(next->data, data, context) < 0)
        next = next->next;
    g_queue_insert_before(queue, next, data);
}

void g_queue_unlink(GQueue *queue, GList *link)
{
    if (!queue || !link)
        return;
    if (link == queue->tail)
        queue->tail = link->prev;
    queue->head = g_list_remove_link(queue->head, link);
    queue->length--;
}

void g_queue_delete_link(GQueue *queue, GList *link)
{
    g_queue_unlink(queue, link);
    if (queue)
        g_free(link);
}

static void *data_of(const GList *link)
{
    return link ? link->data : NULL;
}

/* The three ways to use the link that g_queue_peek_PLACE_link finds. */
#define AT_PLACE(place, parameters, arguments)                                                     \
    void *g_queue_peek_##place parameters                                                          \
    {                                                                                              \
        return data_of(g_queue_peek_##place##_link arguments);                                     \
    }                                                                                              \
    GList *g_queue_pop_##place##_link parameters                                                   \
    {                                                                                              \
        GList *link = g_queue_peek_##place##_link arguments;                                       \
        g_queue_unlink(queue, link);                                                               \
        return link;                                                                               \
    }                                                                                              \
    void *g_queue_pop_##place parameters                                                           \
    {                                                                                              \
        GList *link = g_queue_pop_##place##_link arguments;                                        \
        void *data = data_of(link);                                                                \
        g_free(link);                                                                              \
        return data;                                                                               \
    }

AT_PLACE(head, (GQueue * queue), (queue))
AT_PLACE(tail, (GQueue * queue), (queue))
AT_PLACE(nth, (GQueue * queue, unsigned index), (queue, index))

GList *g_queue_find(GQueue *queue, const void *data)
{
    return (GList *)g_slist_find((GSList *)g_queue_peek_head_link(queue), data);
}

GList *g_queue_find_custom(GQueue *queue, const void *data, equal_function *compare)
{
    GSList *head = (GSList *)g_queue_peek_head_link(queue);
    return compare ? (GList *)g_slist_find_custom(head, data, compare) : NULL;
}

int g_queue_index(GQueue *queue, const void *data)
{
    return g_slist_index((GSList *)g_queue_peek_head_link(queue), data);
}

int g_queue_remove(GQueue *queue, const void *data)
{
    GList *link = g_queue_find(queue, data);
    if (!link)
        return 0;
    g_queue_delete_link(queue, link);
    return 1;
}

unsigned g_queue_remove_all(GQueue *queue, const void *data)
{
    unsigned count = 0;
    while (g_queue_remove(queue, data))
        count++;
    return count;
}

void g_queue_reverse(GQueue *queue)
{
    if (!queue)
        return;
    queue->tail = queue->head;
    queue->head = g_list_reverse(queue->head);
}

void g_queue_sort(GQueue *queue, order_function *compare, void *context)
{
    if (!queue || !compare)
        return;
    queue->tail = NULL;
    queue->head = g_list_sort_with_data(queue->head, compare, context);
    queue->tail = g_list_last(queue->head);
}

GQueue *g_queue_copy(GQueue *queue)
{
    GQueue *copy = queue ? g_queue_new() : NULL;
    for (GList *link = g_queue_peek_head_link(queue); link; link = link->next)
        g_queue_push_tail(copy, link->data);
    return copy;
}
