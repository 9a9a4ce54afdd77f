/* Lists and queues end in the same order as those of the real library, which runs this too.
 * packages: glib-2.0
 * assumes: consistent order
 */
#include <glib.h>

#define N GINT_TO_POINTER

static void add_digit(void *digit, void *number)
{
    *(int *)number = *(int *)number * 10 + GPOINTER_TO_INT(digit);
}

static int by_half(const void *first, const void *second)
{
    return GPOINTER_TO_INT(first) / 2 - GPOINTER_TO_INT(second) / 2;
}

#define CHECK(kind, list, expected)                                                                                    \
    do {                                                                                                               \
        int digits = 0;                                                                                                \
        g_##kind##_foreach(list, add_digit, &digits);                                                                  \
        g_assert_cmpint(digits, ==, expected);                                                                         \
    } while (0)

#define EXERCISE(kind, list)                                                                                           \
    list = g_##kind##_append(g_##kind##_prepend(g_##kind##_append(NULL, N(3)), N(5)), N(2));                           \
    list = g_##kind##_insert(g_##kind##_insert(list, N(1), 1), N(4), 9);                                               \
    CHECK(kind, list, 51324);                                                                                          \
    list = g_##kind##_insert_sorted(g_##kind##_sort(list, by_half), N(2), by_half);                                    \
    CHECK(kind, list, 123254);                                                                                         \
    list = g_##kind##_remove(g_##kind##_remove_all(list, N(2)), N(1));                                                 \
    list = g_##kind##_concat(list, g_##kind##_reverse(g_##kind##_copy(list)));                                         \
    list = g_##kind##_delete_link(list, g_##kind##_nth(list, 2));                                                      \
    CHECK(kind, list, 35453);                                                                                          \
    g_assert(g_##kind##_length(list) == 5 && g_##kind##_index(list, N(4)) == 2)

int main(void)
{
    g_autoptr(GSList) single;
    g_autoptr(GList) twice;
    EXERCISE(slist, single);
    EXERCISE(list, twice);
    g_assert(g_list_first(g_list_last(twice)) == twice);

    GQueue queue = G_QUEUE_INIT;
    g_queue_push_tail(&queue, N(1));
    g_queue_push_head(&queue, N(2));
    g_queue_push_nth(&queue, N(3), 1);
    g_queue_push_tail_link(&queue, g_queue_pop_head_link(&queue));
    g_queue_reverse(&queue);
    CHECK(queue, &queue, 213);
    GList *last = queue.tail;
    g_assert(g_queue_pop_tail(&queue) == N(3) && queue.length == 2 && last);
#ifdef POPPED
    return last->data != NULL; /* expect(POPPED): use-after-free */
#endif
    g_queue_clear(&queue);
    return 0;
}
