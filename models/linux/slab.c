/* The kernel's allocators. Each gives a block of the size that was asked for, so using the slack of
 * a slab is out of bounds. Since Linux 6.10 their names end in _noprof, and both spellings are
 * defined. A block from vmalloc is of another heap, so that only the right function frees it. */
#include "kernel.h"

enum { LARGEST_BLOCK = 1 << 30, GFP_DIRECT_RECLAIM = 0x400 };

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

static void *from_slab(size_t size, gfp_t flags)
{
    return __memprove_kernel_block(size, flags, 0);
}

static void *from_vmalloc(size_t size, gfp_t flags)
{
    return size ? __memprove_kernel_block(size, flags, OF_OTHER_HEAP) : NULL;
}

/* Whoever frees it rightly cannot tell the two apart, so a large block counts as vmalloc's. */
void *__memprove_any_block(size_t size, gfp_t flags)
{
    return size > PAGE_SIZE ? from_vmalloc(size, flags) : from_slab(size, flags);
}

bool is_vmalloc_addr(const void *block)
{
    if (!IS_OWN(block))
        return IS_GIVEN(block) && memprove_guess(1);
    return IS_OF_KIND(block, MEMPROVE_IS_HEAP) && IS_OF_KIND(block, MEMPROVE_IS_LIVE) &&
           !IS_OF_KIND(block, MEMPROVE_IS_FREEABLE);
}

/* The block that kfree_rcu was given last, while readers may still use it. */
static const void *retired;

static void release(const void *block)
{
    if (IS_OWN(block) && is_vmalloc_addr(block) && !memprove_inspect(block, MEMPROVE_OFFSET))
        memprove_restrict((void *)block, 0);
    else if (IS_GIVEN(block) || (size_t)block > ZERO_SIZE_PTR)
        memprove_free((void *)block);
}

void kvfree(const void *block)
{
    if (IS_OWN(retired) && IS_OWN(block) && block == retired) {
        memprove_note_step("the grace period of kfree_rcu ends");
        release(block);
    }
    release(block);
}

void kfree(const void *block)
{
    if (IS_OWN(block) && is_vmalloc_addr(block))
        memprove_fail("invalid-free", "kfree of a block that does not come from kmalloc");
    kvfree(block);
}

void vfree(const void *block)
{
    if (IS_OF_KIND(block, MEMPROVE_IS_FREEABLE))
        memprove_fail("invalid-free", "vfree of a block that does not come from vmalloc");
    kvfree(block);
}

/* Whether the caller is itself a reader is not known, so no use of the block is confirmed. The
 * second argument is the block, or in Linux 6.1 the offset of the head within it. */
void kvfree_call_rcu(char *head, char *block)
{
    if (IS_GIVEN(head) && !IS_GIVEN(block))
        block = head - (size_t)block;
    if (memprove_is_proof() || !IS_OF_KIND(block, MEMPROVE_IS_LIVE) ||
        (IS_OWN(retired) && block == retired)) {
        kvfree(block);
    } else if (CHOOSE("the grace period ends at once")) {
        memprove_doubt("a reader may use a block until the grace period of kfree_rcu ends");
        kvfree(block);
    } else {
        memprove_escape(block);
        retired = block;
    }
}

/* A product that is too large for any block stays so, without wrapping. */
size_t __memprove_array_size(size_t count, size_t size)
{
    if (count > LARGEST_BLOCK || size > LARGEST_BLOCK)
        return count && size ? (size_t)LARGEST_BLOCK + 1 : 0;
    return count * size;
}

#define ALLOCATOR(name, parameters, call)                                                          \
    void *name parameters                                                                          \
    {                                                                                              \
        return call;                                                                               \
    }                                                                                              \
    void *name##_noprof parameters SAME_AS(name);
#define SIZE_AND_FLAGS (size_t size, gfp_t flags)
#define ARRAY_AND_FLAGS (size_t count, size_t size, gfp_t flags)
#define ARRAY_SIZE __memprove_array_size(count, size)
#define RELEASER(name, function, ...)                                                              \
    void name(__VA_ARGS__)                                                                         \
    {                                                                                              \
        function(block);                                                                           \
    }

/* With CONFIG_SLAB_BUCKETS, some take a set of caches before their flags. */
#define BUCKETS_AND_FLAGS (size_t size, size_t buckets, gfp_t flags)
#define FLAGS (IS_GIVEN((void *)buckets) || !buckets ? flags : (gfp_t)buckets)

ALLOCATOR(kmalloc, SIZE_AND_FLAGS, from_slab(size, flags))
ALLOCATOR(__kmalloc, SIZE_AND_FLAGS, from_slab(size, flags))
ALLOCATOR(kzalloc, SIZE_AND_FLAGS, from_slab(size, flags | GFP_ZERO))
ALLOCATOR(kmalloc_node, SIZE_AND_FLAGS, from_slab(size, flags))
ALLOCATOR(__kmalloc_node, BUCKETS_AND_FLAGS, from_slab(size, FLAGS))
ALLOCATOR(__kmalloc_node_track_caller, BUCKETS_AND_FLAGS, from_slab(size, FLAGS))
ALLOCATOR(kmalloc_large, SIZE_AND_FLAGS, from_slab(size, flags))
ALLOCATOR(__kmalloc_large, SIZE_AND_FLAGS, from_slab(size, flags))
ALLOCATOR(kmalloc_trace, (UNUSED void *cache, gfp_t flags, size_t size), from_slab(size, flags))
ALLOCATOR(__kmalloc_cache, (UNUSED void *cache, gfp_t flags, size_t size), from_slab(size, flags))
ALLOCATOR(kmalloc_array, ARRAY_AND_FLAGS, from_slab(ARRAY_SIZE, flags))
ALLOCATOR(kmalloc_array_node, ARRAY_AND_FLAGS, from_slab(ARRAY_SIZE, flags))
ALLOCATOR(kvmalloc_node, SIZE_AND_FLAGS, __memprove_any_block(size, flags))
ALLOCATOR(__kvmalloc_node, BUCKETS_AND_FLAGS, __memprove_any_block(size, FLAGS))
ALLOCATOR(kvmalloc_array, ARRAY_AND_FLAGS, __memprove_any_block(ARRAY_SIZE, flags))
ALLOCATOR(kvmalloc_array_node, ARRAY_AND_FLAGS, __memprove_any_block(ARRAY_SIZE, flags))
ALLOCATOR(vmalloc, (size_t size), from_vmalloc(size, 0))
ALLOCATOR(vmalloc_node, (size_t size), from_vmalloc(size, 0))
ALLOCATOR(vmalloc_32, (size_t size), from_vmalloc(size, 0))
ALLOCATOR(__vmalloc, SIZE_AND_FLAGS, from_vmalloc(size, flags))
ALLOCATOR(vmalloc_huge, SIZE_AND_FLAGS, from_vmalloc(size, flags))
ALLOCATOR(vzalloc, (size_t size), from_vmalloc(size, GFP_ZERO))
ALLOCATOR(vzalloc_node, (size_t size), from_vmalloc(size, GFP_ZERO))
ALLOCATOR(vmalloc_user, (size_t size), from_vmalloc(size, GFP_ZERO))
ALLOCATOR(vmalloc_32_user, (size_t size), from_vmalloc(size, GFP_ZERO))
ALLOCATOR(vmalloc_array, (size_t count, size_t size), from_vmalloc(ARRAY_SIZE, 0))
ALLOCATOR(vcalloc, (size_t count, size_t size), from_vmalloc(ARRAY_SIZE, GFP_ZERO))
ALLOCATOR(__vmalloc_array, ARRAY_AND_FLAGS, from_vmalloc(ARRAY_SIZE, flags))
ALLOCATOR(__vcalloc, ARRAY_AND_FLAGS, from_vmalloc(ARRAY_SIZE, flags | GFP_ZERO))
ALLOCATOR(get_free_pages, (gfp_t flags, unsigned order), from_slab(PAGE_SIZE << order, flags))
ALLOCATOR(get_zeroed_page, (gfp_t flags), from_slab(PAGE_SIZE, flags | GFP_ZERO))
ALLOCATOR(alloc_pages_exact, SIZE_AND_FLAGS, from_slab(ALIGN(size, PAGE_SIZE), flags))
ALLOCATOR(bitmap_alloc, (unsigned bits, gfp_t flags), from_slab(ALIGN((size_t)bits, 64) / 8, flags))
ALLOCATOR(bitmap_zalloc, (unsigned bits, gfp_t flags), bitmap_alloc(bits, flags | GFP_ZERO))
ALLOCATOR(pcpu_alloc, (size_t size), from_slab(size, GFP_ZERO))

void *__get_free_pages(gfp_t flags, unsigned order) SAME_AS(get_free_pages);
void *__alloc_percpu(size_t size) SAME_AS(pcpu_alloc);
void *__alloc_percpu_gfp(size_t size) SAME_AS(pcpu_alloc);

RELEASER(kfree_sensitive, kfree, void *block)
RELEASER(kvfree_sensitive, kvfree, void *block)
RELEASER(free_pages, kfree, void *block)
RELEASER(free_pages_exact, kfree, void *block)
RELEASER(bitmap_free, kfree, void *block)
RELEASER(free_percpu, kfree, void *block)
RELEASER(kmem_cache_destroy, kfree, void *block)
RELEASER(kmem_cache_free, kfree, UNUSED void *cache, void *block)
RELEASER(mempool_destroy, kfree, void *block)
RELEASER(mempool_kfree, kfree, void *block)
RELEASER(mempool_free_slab, kfree, void *block)

size_t ksize(const void *block)
{
    return IS_GIVEN(block) ? memprove_block_size(block) : 0;
}

size_t kmalloc_size_roundup(size_t size)
{
    return size;
}

static void *move_block(const void *block, void *moved, size_t size)
{
    if (!moved)
        return NULL;
    size_t old_size = IS_OWN(block) ? memprove_inspect(block, MEMPROVE_SIZE) : ksize(block);
    memprove_copy(moved, block, old_size < size ? old_size : size);
    kvfree(block);
    return moved;
}

static void *copied(void *copy, const void *from, size_t size)
{
    if (copy)
        memprove_copy(copy, from, size);
    return copy;
}

ALLOCATOR(krealloc, (const void *block, size_t size, gfp_t flags),
          move_block(block, from_slab(size, flags), size))
ALLOCATOR(kmemdup, (const void *from, size_t size, gfp_t flags),
          copied(from_slab(size, flags), from, size))
ALLOCATOR(kvmemdup, (const void *from, size_t size, gfp_t flags),
          copied(__memprove_any_block(size, flags), from, size))
ALLOCATOR(kmemdup_array, (const void *from, size_t count, size_t size, gfp_t flags),
          kmemdup(from, ARRAY_SIZE, flags))

void *kvrealloc_noprof(const void *block, size_t size, gfp_t flags)
{
    return move_block(block, __memprove_any_block(size, flags), size);
}

void *kvrealloc(const void *block, size_t old_size, size_t size, gfp_t flags)
{
    return old_size >= size ? (void *)block : kvrealloc_noprof(block, size, flags);
}

struct cache {
    size_t size;
    void (*construct)(void *);
};

void *kmem_cache_create(UNUSED const char *name, unsigned size, UNUSED unsigned alignment,
                        UNUSED unsigned flags, void (*construct)(void *))
{
    struct cache *cache = from_slab(sizeof *cache, 0);
    if (cache)
        *cache = (struct cache){size, construct};
    return cache;
}

void *kmem_cache_create_usercopy(const char *name, unsigned size, UNUSED unsigned alignment,
                                 UNUSED unsigned flags, UNUSED unsigned user_offset,
                                 UNUSED unsigned user_size, void (*construct)(void *))
{
    return kmem_cache_create(name, size, 0, 0, construct);
}

void *__kmem_cache_create_args(const char *name, unsigned size, void *arguments)
{
    return kmem_cache_create(name, size, 0, 0, GET(void *, arguments, "kmem_cache_args.ctor"));
}

static void *from_cache(struct cache *cache, gfp_t flags)
{
    void *block = from_slab(cache->size, flags);
    if (block && IS_OWN(cache) && cache->construct)
        cache->construct(block);
    return block;
}

ALLOCATOR(kmem_cache_alloc, (struct cache * cache, gfp_t flags), from_cache(cache, flags))
ALLOCATOR(kmem_cache_alloc_node, (struct cache * cache, gfp_t flags), from_cache(cache, flags))
ALLOCATOR(kmem_cache_alloc_lru, (struct cache * cache, UNUSED void *list, gfp_t flags),
          from_cache(cache, flags))
ALLOCATOR(mempool_alloc_slab, (gfp_t flags, struct cache *cache), from_cache(cache, flags))
ALLOCATOR(mempool_kmalloc, (gfp_t flags, size_t size), from_slab(size, flags))

static int begin_pool(void *pool, UNUSED int reserve, void *allocate, void *free, void *data)
{
    SET(void *, pool, "mempool_s.alloc", allocate);
    SET(void *, pool, "mempool_s.free", free);
    SET(void *, pool, "mempool_s.pool_data", data);
    return 0;
}

int mempool_init(void *pool, int reserve, void *allocate, void *free, void *data)
{
    return memprove_allocation_fails() ? -ENOMEM : begin_pool(pool, reserve, allocate, free, data);
}

int mempool_init_noprof(void *pool, int reserve, void *allocate, void *free, void *data)
    SAME_AS(mempool_init);

static void *new_pool(int reserve, void *allocate, void *free, void *data)
{
    void *pool = from_slab(__memprove_size("mempool_s"), GFP_ZERO);
    if (pool)
        begin_pool(pool, reserve, allocate, free, data);
    return pool;
}

/* A caller that may sleep waits for an element, so it always gets one. */
static void *from_pool(void *pool, gfp_t flags)
{
    void *(*allocate)(gfp_t, void *) = GET(void *, pool, "mempool_s.alloc");
    if (!IS_OWN(pool) || !allocate)
        memprove_unsupported("an element comes from a mempool that the module has not made");
    void *element = allocate(flags, GET(void *, pool, "mempool_s.pool_data"));
    memprove_assume(element || !(flags & GFP_DIRECT_RECLAIM));
    return element;
}

ALLOCATOR(mempool_create, (int reserve, void *allocate, void *free, void *data),
          new_pool(reserve, allocate, free, data))
ALLOCATOR(mempool_create_node, (int reserve, void *allocate, void *free, void *data),
          new_pool(reserve, allocate, free, data))
ALLOCATOR(mempool_alloc, (void *pool, gfp_t flags), from_pool(pool, flags))

void mempool_free(void *element, void *pool)
{
    void (*free)(void *, void *) = GET(void *, pool, "mempool_s.free");
    if (IS_GIVEN(element) && IS_OWN(pool))
        free(element, GET(void *, pool, "mempool_s.pool_data"));
}
