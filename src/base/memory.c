#include "base/memory.h"

#include <stdalign.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CHUNK_BYTES = 1 << 12, LARGEST_CHUNK_BYTES = 1 << 20 };

typedef struct arena_chunk {
    struct arena_chunk *previous;
    size_t size;
    alignas(max_align_t) char bytes[];
} arena_chunk;

static void *or_abort(void *block)
{
    if (!block)
        abort();
    return block;
}

void *allocate_zeroed(size_t count, size_t size)
{
    return or_abort(calloc(count ? count : 1, size ? size : 1));
}

void *reallocate(void *block, size_t size)
{
    return or_abort(realloc(block, size ? size : 1));
}

void *duplicate(const void *block, size_t size)
{
    void *copy = or_abort(malloc(size ? size : 1));
    return size ? memcpy(copy, block, size) : copy;
}

static void add_chunk(arena *arena, size_t needed)
{
    size_t size =
        arena->chunk ? MIN(2 * arena->chunk->size, LARGEST_CHUNK_BYTES) : FIRST_CHUNK_BYTES;
    size = MAX(size, needed);
    arena_chunk *chunk = or_abort(malloc(sizeof *chunk + size));
    chunk->previous = arena->chunk;
    chunk->size = size;
    arena->chunk = chunk;
    arena->used = 0;
}

void *arena_allocate(arena *arena, size_t size)
{
    size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (!arena->chunk || arena->chunk->size - arena->used < size)
        add_chunk(arena, size);
    void *block = arena->chunk->bytes + arena->used;
    arena->used += size;
    return memset(block, 0, size);
}

void *arena_copy(arena *arena, const void *block, size_t size)
{
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, block, size) : copy;
}

char *arena_string(arena *arena, const char *string)
{
    return arena_copy(arena, string, strlen(string) + 1);
}

char *arena_format(arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    size_t size = (size_t)MAX(length, 0) + 1;
    char *string = arena_allocate(arena, size);
    va_start(arguments, format);
    (void)vsnprintf(string, size, format, arguments);
    va_end(arguments);
    return string;
}

static void free_chunks(arena_chunk *chunk)
{
    while (chunk) {
        arena_chunk *previous = chunk->previous;
        free(chunk);
        chunk = previous;
    }
}

void arena_reset(arena *arena)
{
    if (arena->chunk) {
        free_chunks(arena->chunk->previous);
        arena->chunk->previous = NULL;
    }
    arena->used = 0;
}

void arena_adopt(arena *arena, struct arena *other)
{
    arena_chunk **oldest = &arena->chunk;
    while (*oldest)
        oldest = &(*oldest)->previous;
    *oldest = other->chunk;
    if (oldest == &arena->chunk)
        arena->used = other->used;
    *other = (struct arena){0};
}

void arena_free(arena *arena)
{
    free_chunks(arena->chunk);
    *arena = (struct arena){0};
}
