/* The allocators under their names of Linux 6.12, and the right way to free each kind of block. */
#include "support/include/services.h"

void *__kmalloc_node_track_caller_noprof(size_t size, void *buckets, unsigned flags, int node);
void *__kvmalloc_node_noprof(size_t size, unsigned flags, int node);
void kvfree(const void *block);
void kvfree_call_rcu(void *head, void *block);
void kfree_const(const void *string);
void *__devres_alloc_node(void (*release)(struct device *, void *), size_t size, unsigned flags);
void devres_free(void *data);
void *kmalloc_of_the_future(size_t size);

struct page {
    long flags;
    int _refcount;
};

struct page *alloc_pages_noprof(unsigned flags, unsigned order);
char *lowmem_page_address(const struct page *page);
void __free_pages(struct page *page, unsigned order);

struct firmware {
    const unsigned char *data;
    size_t size;
};

int request_firmware(const struct firmware **image, const char *name, struct device *device);
void release_firmware(const struct firmware *image);

static void overruns(void)
{
    char *block = __kmalloc_node_track_caller_noprof(8, NULL, GFP_KERNEL | GFP_ZERO, 0);
    if (block)
        block[7 + FAULTY + block[0]] = 1; /* expect(BUG): out-of-bounds */
    kfree(block);
}

static void leaks(void)
{
    char *block = kmalloc_noprof(8, GFP_KERNEL);
    if (!FAULTY)
        kfree(block);
} /* expect(BUG): leak */

static void mixes_heaps(void)
{
    char *large = vmalloc_noprof(8);
    if (FAULTY)
        kfree(large); /* expect(BUG): invalid-free */
    else
        vfree(large);
    char *small = kmalloc_noprof(8, GFP_KERNEL);
    if (FAULTY)
        vfree(small); /* expect(BUG): invalid-free */
    else
        kvfree(small);
    kfree_const("a literal");
}

static void falls_back_on_vmalloc(void)
{
    char *block = __kvmalloc_node_noprof(1 << 20, GFP_KERNEL, 0);
    if (FAULTY)
        kfree(block); /* expect(BUG): invalid-free */
    else
        kvfree(block);
}

static void frees_after_grace_period(void)
{
    char *block = kmalloc_noprof(32, GFP_KERNEL);
    if (!block)
        return;
    kvfree_call_rcu(block + 16, (void *)16);
    if (FAULTY)
        kfree(block); /* expect(BUG): double-free */
}

static void reads_firmware(void)
{
    const struct firmware *image;
    if (request_firmware(&image, "image.bin", some_device))
        return;
    const volatile unsigned char *data = image->data;
    if (image->size > 4 - FAULTY && data[0])
        (void)data[4]; /* expect(BUG): out-of-bounds */
    release_firmware(image);
    if (FAULTY)
        (void)data[0]; /* expect(BUG): use-after-free */
}

static void uses_pages(void)
{
    struct page *pages = alloc_pages_noprof(GFP_KERNEL, 1);
    if (!pages)
        return;
    lowmem_page_address(pages + 1)[4095 + FAULTY] = 1; /* expect(BUG): out-of-bounds */
    __free_pages(pages, 1);
}

static void drops_resource(void)
{
    void *data = __devres_alloc_node(NULL, 8, GFP_KERNEL);
    if (!FAULTY)
        devres_free(data);
} /* expect(BUG): leak */

static void meets_new_allocator(void)
{
#ifdef NEW_ALLOCATOR
    /* verdict(NEW_ALLOCATOR): unknown
     * reason(NEW_ALLOCATOR): allocator is not recognised */
    kmalloc_of_the_future(8);
#endif
}

MODULE_OF_CASES(CASE(overruns), CASE(leaks), CASE(mixes_heaps), CASE(falls_back_on_vmalloc),
                CASE(frees_after_grace_period), CASE(reads_firmware), CASE(uses_pages), CASE(drops_resource),
                CASE(meets_new_allocator))
