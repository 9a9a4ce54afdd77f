/* A singly linked list, for the tests that are about something else. */
#include "common.h"

struct item {
    int key;
    struct item *next;
};

static inline struct item *prepend(struct item *rest, int key)
{
    struct item *item = allocate(sizeof *item);
    item->key = key;
    item->next = rest;
    return item;
}

static inline struct item *any_list(void)
{
    struct item *list = NULL;
    while (input())
        list = prepend(list, input());
    return list;
}

static inline void free_list(struct item *list)
{
    while (list) {
        struct item *rest = list->next;
        free(list);
        list = rest;
    }
}
