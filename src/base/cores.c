/* The count lies in a page of shared memory. */
#include "base/cores.h"

#include <stdatomic.h>
#include <stddef.h>
#include <sys/mman.h>

struct spare_cores {
    atomic_uint count;
};

spare_cores *cores_new(void)
{
    void *page =
        mmap(NULL, sizeof(spare_cores), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return page == MAP_FAILED ? NULL : page;
}

void cores_free(spare_cores *cores)
{
    if (cores)
        munmap(cores, sizeof *cores);
}

void cores_give(spare_cores *cores, uint32_t count)
{
    if (cores)
        atomic_fetch_add(&cores->count, count);
}

bool cores_take(spare_cores *cores)
{
    unsigned count = cores ? atomic_load(&cores->count) : 0;
    while (count && !atomic_compare_exchange_weak(&cores->count, &count, count - 1))
        continue;
    return count > 0;
}
