/* Heap allocation that never returns NULL, and arenas that free many blocks at once.
 * Running out of memory aborts: the memory limit ends an analysis long before that. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* The caller frees the results of these three with free(). */
void *allocate_zeroed(size_t count, size_t size);
void *reallocate(void *block, size_t size);
void *duplicate(const void *block, size_t size);

/* A zeroed arena is empty and ready for use. */
typedef struct arena {
    struct arena_chunk *chunk;
    size_t used;
} arena;

/* Returns zeroed memory, aligned for any type. */
void *arena_allocate(arena *arena, size_t size);
void *arena_copy(arena *arena, const void *block, size_t size);
char *arena_string(arena *arena, const char *string);
char *arena_format(arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Frees every block, but keeps the newest chunk for what comes next. */
void arena_reset(arena *arena);
/* Takes over the blocks of `other`, which is empty afterwards. */
void arena_adopt(arena *arena, struct arena *other);
void arena_free(arena *arena);

#define arena_array(arena, type, count) ((type *)arena_allocate(arena, sizeof(type) * (count)))
#define arena_new(arena, type) arena_array(arena, type, 1)

#endif
