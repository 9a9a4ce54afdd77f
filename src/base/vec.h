/* Growable arrays. A zeroed vector is empty; vec_free releases it. The macros may evaluate the
 * vector argument more than once, and a push invalidates pointers to the items. */
#ifndef BASE_VEC_H
#define BASE_VEC_H

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define VEC(type)                                                                                  \
    struct {                                                                                       \
        type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

static inline void *vec_grown(void *items, uint32_t *capacity, size_t needed, size_t item_size)
{
    if (items && needed <= *capacity)
        return items;
    *capacity = (uint32_t)MAX(needed, MAX((size_t)*capacity * 2, 4));
    return reallocate(items, *capacity * item_size);
}

#define vec_item_size(v) sizeof(__typeof__(*(v)->items))
#define vec_reserve(v, needed)                                                                     \
    ((v)->items = vec_grown((v)->items, &(v)->capacity, needed, vec_item_size(v)))
#define vec_push(v, ...)                                                                           \
    (vec_reserve(v, (v)->count + 1), (v)->items[(v)->count] = (__VA_ARGS__), (void)(v)->count++)
#define vec_pop(v) ((v)->items[--(v)->count])
#define vec_last(v) ((v)->items[(v)->count - 1])
#define vec_insert(v, at, ...)                                                                     \
    (vec_reserve(v, (v)->count + 1),                                                               \
     memmove((v)->items + (at) + 1, (v)->items + (at), ((v)->count - (at)) * vec_item_size(v)),    \
     (v)->items[at] = (__VA_ARGS__), (void)(v)->count++)
#define vec_remove(v, at, n)                                                                       \
    (memmove((v)->items + (at), (v)->items + (at) + (n),                                           \
             ((v)->count - (at) - (n)) * vec_item_size(v)),                                        \
     (void)((v)->count -= (n)))
/* Sets the count; new items are zeroed. */
#define vec_resize(v, n)                                                                           \
    (vec_reserve(v, n),                                                                            \
     (n) > (v)->count ? memset((v)->items + (v)->count, 0, ((n) - (v)->count) * vec_item_size(v))  \
                      : NULL,                                                                      \
     (void)((v)->count = (n)))
/* Gives a vector that was copied by assignment items of its own. */
#define vec_unshare(v)                                                                             \
    ((v)->items = (v)->count ? duplicate((v)->items, (v)->count * vec_item_size(v)) : NULL,        \
     (void)((v)->capacity = (v)->count))
#define vec_free(v) (free((v)->items), (v)->items = NULL, (void)((v)->count = (v)->capacity = 0))
/* A copy of the items that lives as long as the arena. */
#define vec_to_arena(v, arena) arena_copy(arena, (v)->items, (v)->count *vec_item_size(v))
#define vec_each(item, v)                                                                          \
    for (__typeof__ (&*(v)->items)(item) = (v)->items; (item) && (item) < (v)->items + (v)->count; \
         (item)++)

#endif
