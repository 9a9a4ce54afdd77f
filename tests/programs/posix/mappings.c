/* A mapping has whole pages and a protection, and only munmap releases it.
 * verdict(PART): unknown
 * reason(PART): not one whole mapping
 */
#include <stdlib.h>
#include <sys/mman.h>

int main(void)
{
    char *pages = mmap(NULL, 5000, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
#ifndef UNCHECKED
    if (pages == MAP_FAILED)
        return 1;
#endif
    pages[8191] = pages[0]; /* expect(UNCHECKED): invalid-deref */
#if defined BEYOND
    pages[8192] = 1; /* expect(BEYOND): out-of-bounds */
#elif defined PROTECTED
    if (mprotect(pages, 5000, PROT_READ) == 0)
        pages[0] = 1; /* expect(PROTECTED): invalid-deref */
#elif defined FREED
    free(pages); /* expect(FREED): invalid-free */
#elif defined PART
    munmap(pages + 4096, 4096);
#endif
    munmap(pages, 5000);
#ifdef STALE
    return pages[0]; /* expect(STALE): use-after-free */
#endif
}
