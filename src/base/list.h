/* Vectors whose items live in an arena, and so need no freeing, and lists of strings. */
#ifndef BASE_LIST_H
#define BASE_LIST_H

#include "base/vec.h"

#include <stdbool.h>

/* Like vec_push, for a vector whose items live in an arena. */
#define arena_push(arena, v, ...)                                                                  \
    ((v)->items = arena_grown(arena, (v)->items, (v)->count, &(v)->capacity, vec_item_size(v)),    \
     (v)->items[(v)->count] = (__VA_ARGS__), (void)(v)->count++)
void *arena_grown(arena *arena, void *items, uint32_t count, uint32_t *capacity, size_t item_size);
/* Pushes each item of `more`. */
#define arena_push_all(arena, v, more)                                                             \
    vec_each (pushed_, more)                                                                       \
    arena_push(arena, v, *pushed_)

typedef VEC(const char *) string_list;

bool list_has(const string_list *list, const char *string);
void add_once(string_list *list, const char *string, arena *arena);
void add_all(string_list *list, const string_list *more, arena *arena);

#endif
