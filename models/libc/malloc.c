/* Allocation. Every call may fail, unless --malloc-never-fails is given, and realloc always moves
 * its block, which is the case that exposes stale pointers. */
#include "libc.h"

enum { MALLOC_ALIGNMENT = IS_GLIBC ? __BIGGEST_ALIGNMENT__ : 8, PAGE_SIZE = 4096 };

/* No request that is too large succeeds. If it is not known to be, then the failing outcome has
 * been offered already, and the path goes on with the sizes that fit. */
static int is_refused(int fits)
{
    if (memprove_allocation_fails() || (memprove_is_constant(fits) && !fits)) {
        errno = ENOMEM;
        return 1;
    }
    memprove_assume(fits);
    return 0;
}

/* Divides by a constant where there is one, since that needs no solver. */
static int product_fits(size_t count, size_t size)
{
    if (memprove_is_constant(size))
        return size == 0 || count <= LARGEST_OBJECT / size;
    if (memprove_is_constant(count))
        return count == 0 || size <= LARGEST_OBJECT / count;
    return count <= LARGEST_OBJECT / (size | (size == 0));
}

void *malloc(size_t size)
{
    if (is_refused(size <= LARGEST_OBJECT))
        return NULL;
    return memprove_allocate(size, MALLOC_ALIGNMENT, 0);
}

void *calloc(size_t count, size_t size)
{
    if (is_refused(product_fits(count, size)))
        return NULL;
    return memprove_allocate(count * size, MALLOC_ALIGNMENT, MEMPROVE_ZEROED);
}

void free(void *block)
{
    memprove_free(block);
}

static void *resize(void *block, size_t size, int fits)
{
    if (!block)
        return is_refused(fits) ? NULL : memprove_allocate(size, MALLOC_ALIGNMENT, 0);
    size_t old_size = memprove_block_size(block);
    if (fits & (size == 0)) {
        memprove_free(block);
        return NULL;
    }
    if (is_refused(fits))
        return NULL;
    void *moved = memprove_allocate(size, MALLOC_ALIGNMENT, 0);
    memprove_copy(moved, block, SMALLER(old_size, size));
    memprove_free(block);
    return moved;
}

void *realloc(void *block, size_t size)
{
    return resize(block, size, size <= LARGEST_OBJECT);
}

void *reallocarray(void *block, size_t count, size_t size)
{
    return resize(block, count * size, product_fits(count, size));
}

size_t malloc_usable_size(void *block)
{
    return block ? memprove_block_size(block) : 0;
}

/* The primitive takes only a constant alignment. */
static void *allocate_aligned(size_t alignment, size_t size)
{
#define UP_TO(bound)                                                                               \
    if (alignment <= (bound))                                                                      \
    return memprove_allocate(size, bound, 0)
    UP_TO(16);
    UP_TO(32);
    UP_TO(64);
    UP_TO(128);
    UP_TO(256);
    UP_TO(512);
    UP_TO(1024);
    UP_TO(2048);
    UP_TO(4096);
    UP_TO(1 << 16);
    UP_TO(1 << 21);
#undef UP_TO
    memprove_unsupported("an alignment above 2 MiB");
}

void *memalign(size_t alignment, size_t size)
{
    return is_refused(size <= LARGEST_OBJECT) ? NULL : allocate_aligned(alignment, size);
}

void *aligned_alloc(size_t alignment, size_t size)
{
    return memalign(alignment, size);
}

void *valloc(size_t size)
{
    return memalign(PAGE_SIZE, size);
}

void *pvalloc(size_t size)
{
    return memalign(PAGE_SIZE,
                    size > LARGEST_OBJECT ? size : (size + PAGE_SIZE - 1) & -(size_t)PAGE_SIZE);
}

/* These only tune the allocator. */
int malloc_trim(size_t spare)
{
    memprove_check_initialised(spare);
    return (int)memprove_guess(1);
}

int mallopt(int setting, int value)
{
    memprove_check_initialised(setting | value);
    return (int)memprove_guess(1);
}

int posix_memalign(void **result, size_t alignment, size_t size)
{
    if ((alignment < sizeof(void *)) | ((alignment & (alignment - 1)) != 0))
        return EINVAL;
    void *block = memalign(alignment, size);
    if (!block)
        return ENOMEM;
    *result = block;
    return 0;
}
