/* GLib's allocators. All but g_try_* abort where malloc would fail, so they return NULL only for
 * size 0. Slices are ordinary blocks, as they are since GLib 2.76. */
#include "glib.h"

enum { ALIGNMENT = 16 };

static void require_fit(size_t size)
{
    if (size > LARGEST_OBJECT)
        memprove_abort();
}

/* SIZE_MAX, which no allocator grants, if the product overflows. */
static size_t product(size_t count, size_t size)
{
    if (memprove_is_constant(size))
        return size && count > SIZE_MAX / size ? SIZE_MAX : count * size;
    return count && size > SIZE_MAX / count ? SIZE_MAX : count * size;
}

void *__memprove_glib_allocate(size_t size)
{
    require_fit(size);
    return memprove_allocate(size, ALIGNMENT, 0);
}

void *g_malloc(size_t size)
{
    return size ? __memprove_glib_allocate(size) : NULL;
}

void *g_malloc0(size_t size)
{
    require_fit(size);
    return size ? memprove_allocate(size, ALIGNMENT, MEMPROVE_ZEROED) : NULL;
}

void g_free(void *block)
{
    memprove_free(block);
}

/* The block always moves, which is the case that exposes stale pointers. */
void *g_realloc(void *block, size_t size)
{
    size_t old_size = block ? memprove_block_size(block) : 0;
    void *moved = g_malloc(size);
    memprove_copy(moved, block, SMALLER(old_size, size));
    memprove_free(block);
    return moved;
}

void *g_try_malloc(size_t size)
{
    return size ? malloc(size) : NULL;
}

void *g_try_malloc0(size_t size)
{
    void *block = g_try_malloc(size);
    if (block)
        memprove_fill(block, 0, size, 1);
    return block;
}

void *g_try_realloc(void *block, size_t size)
{
    return size ? realloc(block, size) : g_realloc(block, 0);
}

#define COUNTED(name)                                                                              \
    void *name##_n(size_t count, size_t size)                                                      \
    {                                                                                              \
        return name(product(count, size));                                                         \
    }

COUNTED(g_malloc)
COUNTED(g_malloc0)
COUNTED(g_try_malloc)
COUNTED(g_try_malloc0)

void *g_realloc_n(void *block, size_t count, size_t size)
{
    return g_realloc(block, product(count, size));
}

void *g_try_realloc_n(void *block, size_t count, size_t size)
{
    return g_try_realloc(block, product(count, size));
}

void *g_memdup2(const void *bytes, size_t size)
{
    void *copy = bytes ? g_malloc(size) : NULL;
    if (copy)
        memprove_copy(copy, bytes, size);
    return copy;
}

void *g_memdup(const void *bytes, unsigned size)
{
    return g_memdup2(bytes, size);
}

void g_clear_pointer(void **place, destroy_function *destroy)
{
    void *old = *place;
    if (old) {
        *place = NULL;
        destroy(old);
    }
}

void g_nullify_pointer(void **place)
{
    if (place)
        *place = NULL;
}

SAME_AS(g_malloc, g_slice_alloc);
SAME_AS(g_malloc0, g_slice_alloc0);
SAME_AS(g_free, g_free_sized);

void *g_slice_copy(size_t size, const void *bytes)
{
    void *copy = g_malloc(size);
    memprove_copy(copy, bytes, size);
    return copy;
}

void g_slice_free1(size_t size, void *block)
{
    if (block && memprove_block_size(block) != size)
        memprove_fail("invalid-free", "a slice is freed with another size than it has");
    memprove_free(block);
}

void g_slice_free_chain_with_offset(size_t size, void *block, size_t next_offset)
{
    while (block) {
        void *next = *(void **)((char *)block + next_offset);
        g_slice_free1(size, block);
        block = next;
    }
}
