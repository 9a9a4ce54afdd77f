/* A vector that grows leaves its old items behind in the arena. */
#include "base/list.h"

void *arena_grown(arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t item_size)
{
    if (items && count < *capacity)
        return items;
    *capacity = MAX(2 * count, 4);
    void *grown = arena_allocate(arena, *capacity * item_size);
    return items ? memcpy(grown, items, count * item_size) : grown;
}

bool list_has(const string_list *list, const char *string)
{
    vec_each (item, list)
        if (strcmp(*item, string) == 0)
            return true;
    return false;
}

void add_once(string_list *list, const char *string, arena *arena)
{
    if (!list_has(list, string))
        arena_push(arena, list, string);
}

void add_all(string_list *list, const string_list *more, arena *arena)
{
    arena_push_all(arena, list, more);
}
