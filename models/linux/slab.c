/* The kmalloc, vmalloc and cache families, pages and coherent DMA memory. All are blocks of the
 * size that was asked for, so using the slack of a slab is out of bounds. */
#include "kernel.h"

enum { LARGEST_BLOCK = 1 << 30, PAGE_SIZE = 4096 };

void *__memprove_kernel_block(size_t size, gfp_t flags, int kind)
{
    if (!size) {
        memprove_note_step("an allocation of 0 bytes returns ZERO_SIZE_PTR");
        return (void *)ZERO_SIZE_PTR;
    }
    if (!(flags & GFP_NOFAIL) && memprove_allocation_fails()) {
        memprove_note_step("the allocation returns NULL");
        return NULL;
    }
    if (IS_CONSTANT(size) && size > LARGEST_BLOCK)
        return NULL;
    memprove_assume(size <= LARGEST_BLOCK); /* a larger request fails, as above */
    if (flags & GFP_ZERO)
        return memprove_allocate(size, 8, kind | MEMPROVE_ZEROED);
    return memprove_allocate(size, 8, kind);
}

void *__kmalloc(size_t size, gfp_t flags)
{
    return __memprove_kernel_block(size, flags, 0);
}

void kfree(const void *block)
{
    if (IS_GIVEN(block) || (size_t)block > ZERO_SIZE_PTR)
        memprove_free((void *)block);
}

/* A product that is too large for any block stays so, without wrapping. */
size_t __memprove_array_size(size_t count, size_t size)
{
    if (count > LARGEST_BLOCK || size > LARGEST_BLOCK)
        return (size_t)LARGEST_BLOCK + 1;
    return count * size;
}

#define ALLOCATOR(name, parameters, size, flags)                                                   \
    void *name parameters                                                                          \
    {                                                                                              \
        return __kmalloc(size, flags);                                                             \
    }
#define RELEASER(name, ...)                                                                        \
    void name(__VA_ARGS__)                                                                         \
    {                                                                                              \
        kfree(block);                                                                              \
    }

ALLOCATOR(kmalloc, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(kzalloc, (size_t size, gfp_t flags), size, flags | GFP_ZERO)
ALLOCATOR(kmalloc_node, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(__kmalloc_node, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(__kmalloc_node_track_caller, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(kmalloc_large, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(kmalloc_trace, (UNUSED void *cache, gfp_t flags, size_t size), size, flags)
ALLOCATOR(kmalloc_array, (size_t n, size_t size, gfp_t flags), __memprove_array_size(n, size),
          flags)
ALLOCATOR(kvmalloc_node, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(vmalloc, (size_t size), size, 0)
ALLOCATOR(vmalloc_node, (size_t size), size, 0)
ALLOCATOR(vmalloc_32, (size_t size), size, 0)
ALLOCATOR(__vmalloc, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(vzalloc, (size_t size), size, GFP_ZERO)
ALLOCATOR(vzalloc_node, (size_t size), size, GFP_ZERO)
ALLOCATOR(vmalloc_user, (size_t size), size, GFP_ZERO)
ALLOCATOR(__get_free_pages, (gfp_t flags, unsigned order), (size_t)PAGE_SIZE << order, flags)
ALLOCATOR(get_zeroed_page, (gfp_t flags), PAGE_SIZE, flags | GFP_ZERO)
ALLOCATOR(alloc_pages_exact, (size_t size, gfp_t flags), size, flags)
ALLOCATOR(bitmap_alloc, (unsigned bits, gfp_t flags), ALIGN((size_t)bits, 64) / 8, flags)
ALLOCATOR(bitmap_zalloc, (unsigned bits, gfp_t flags), ALIGN((size_t)bits, 64) / 8,
          flags | GFP_ZERO)
ALLOCATOR(__alloc_percpu, (size_t size), size, GFP_ZERO)
ALLOCATOR(__alloc_percpu_gfp, (size_t size), size, GFP_ZERO)

RELEASER(kfree_sensitive, void *block)
RELEASER(kvfree, void *block)
RELEASER(vfree, void *block)
RELEASER(free_pages, void *block)
RELEASER(free_pages_exact, void *block)
RELEASER(bitmap_free, void *block)
RELEASER(free_percpu, void *block)
RELEASER(kmem_cache_destroy, void *block)
RELEASER(kmem_cache_free, UNUSED void *cache, void *block)
RELEASER(dma_pool_destroy, void *block)
RELEASER(dma_pool_free, UNUSED void *pool, void *block)
RELEASER(dma_free_attrs, UNUSED void *device, UNUSED size_t size, void *block)
RELEASER(usb_free_coherent, UNUSED void *device, UNUSED size_t size, void *block)

size_t ksize(const void *block)
{
    return IS_GIVEN(block) ? memprove_block_size(block) : 0;
}

void *krealloc(const void *block, size_t size, gfp_t flags)
{
    size_t old_size = ksize(block);
    void *moved = __kmalloc(size, flags);
    if (!moved)
        return NULL;
    memprove_copy(moved, block, old_size < size ? old_size : size);
    kfree(block);
    return moved;
}

void *kmemdup(const void *from, size_t size, gfp_t flags)
{
    void *copy = __kmalloc(size, flags);
    if (copy)
        memprove_copy(copy, from, size);
    return copy;
}

/* Until the grace period ends, readers may use the block, so it is only handed over. */
void kvfree_call_rcu(void *head, void *offset_or_block)
{
    memprove_escape(head ? head : offset_or_block);
}

struct cache {
    size_t size;
    void (*construct)(void *);
};

void *kmem_cache_create(UNUSED const char *name, unsigned size, UNUSED unsigned alignment,
                        UNUSED unsigned flags, void (*construct)(void *))
{
    struct cache *cache = __kmalloc(sizeof *cache, 0);
    if (cache)
        *cache = (struct cache){size, construct};
    return cache;
}

void *kmem_cache_alloc(struct cache *cache, gfp_t flags)
{
    void *block = __kmalloc(cache->size, flags);
    if (block && IS_GIVEN(cache->construct))
        cache->construct(block);
    return block;
}

void *kmem_cache_alloc_node(struct cache *cache, gfp_t flags)
{
    return kmem_cache_alloc(cache, flags);
}

static void *with_bus_address(void *block, size_t *address)
{
    if (block)
        *address = (size_t)memprove_input("a bus address", 64, 0);
    return block;
}

void *dma_pool_create(const char *name, UNUSED void *device, size_t size)
{
    return kmem_cache_create(name, (unsigned)size, 0, 0, NULL);
}

void *dma_pool_alloc(struct cache *pool, gfp_t flags, size_t *address)
{
    return with_bus_address(kmem_cache_alloc(pool, flags), address);
}

/* The device may write to coherent memory at any time, so it does not stay zeroed. */
static void *shared_with_device(void *block, size_t size, size_t *address)
{
    if (block)
        memprove_fill_arbitrary(block, size);
    return with_bus_address(block, address);
}

void *dma_alloc_attrs(UNUSED void *device, size_t size, size_t *address, gfp_t flags)
{
    return shared_with_device(__kmalloc(size, flags), size, address);
}

void *dmam_alloc_attrs(void *device, size_t size, size_t *address, gfp_t flags)
{
    return shared_with_device(devm_kmalloc(device, size, flags), size, address);
}

void *usb_alloc_coherent(void *device, size_t size, gfp_t flags, size_t *address)
{
    return dma_alloc_attrs(device, size, address, flags);
}

size_t dma_map_single_attrs(UNUSED void *device, void *buffer, size_t size)
{
    memprove_check_read(buffer, size);
    return (size_t)memprove_input("a bus address", 64, 0);
}
