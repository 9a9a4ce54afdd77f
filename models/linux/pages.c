/* Whole pages, which a driver holds by their struct page. Those of one allocation are an array, and
 * the address of their memory follows it. The kernel takes pages over in too many ways to tell
 * whether one is lost, so only their bounds and their lifetime are checked. */
#include "kernel.h"

static char **memory_of(char *page)
{
    char *first = page - memprove_inspect(page, MEMPROVE_OFFSET);
    return (char **)(first + memprove_inspect(page, MEMPROVE_SIZE)) - 1;
}

void *alloc_pages(gfp_t flags, unsigned order)
{
    memprove_note_condition("the pages from `alloc_pages` are freed in the end");
    char *memory = __memprove_kernel_block(PAGE_SIZE << order, flags, MEMPROVE_NEVER_LEAKS);
    if (!memory)
        return NULL;
    char *first = memprove_allocate((__memprove_size("page") << order) + sizeof memory, 8,
                                    MEMPROVE_ZEROED | MEMPROVE_NEVER_LEAKS);
    SET(int, first, "page._refcount", 1);
    *memory_of(first) = memory;
    return first;
}

void *alloc_pages_noprof(gfp_t flags, unsigned order) SAME_AS(alloc_pages);
void *__alloc_pages(gfp_t flags, unsigned order) SAME_AS(alloc_pages);
void *__alloc_pages_noprof(gfp_t flags, unsigned order) SAME_AS(alloc_pages);

void *lowmem_page_address(char *page)
{
    if (!IS_OWN(page) || !__memprove_size("page"))
        return __memprove_kernel_object();
    return *memory_of(page) +
           memprove_inspect(page, MEMPROVE_OFFSET) / __memprove_size("page") * PAGE_SIZE;
}

/* After split_page, the pages are freed one by one, which leaves their memory in place here. */
void __free_pages(char *page, unsigned order)
{
    if (!IS_OWN(page))
        return;
    int count = GET(int, page, "page._refcount") - 1;
    SET(int, page, "page._refcount", count);
    bool is_whole = memprove_inspect(page, MEMPROVE_SIZE) ==
                    (__memprove_size("page") << order) + sizeof(char *);
    if (count > 0 || !is_whole)
        return;
    memprove_free(*memory_of(page));
    memprove_free(page);
}

void get_page(char *page)
{
    if (IS_OWN(page))
        SET(int, page, "page._refcount", GET(int, page, "page._refcount") + 1);
}

void put_page(char *page)
{
    __free_pages(page, 0);
}
