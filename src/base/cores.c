/* The count lies in a page of shared memory. */
#include "base/cores.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct spare_cores {
    atomic_uint count;
    bool heeds_load;
};

spare_cores *cores_new(bool heeds_load)
{
    spare_cores *cores =
        mmap(NULL, sizeof *cores, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (cores == MAP_FAILED)
        return NULL;
    cores->heeds_load = heeds_load;
    return cores;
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

void cores_clear(spare_cores *cores)
{
    if (cores)
        atomic_store(&cores->count, 0);
}

/* In "0.52 0.58 0.59 2/467 12345", 2 threads are running or ready to. */
static bool is_machine_busy(void)
{
    char line[100] = "";
    FILE *file = fopen("/proc/loadavg", "re");
    if (!file)
        return false;
    char *slash = fgets(line, sizeof line, file) ? strchr(line, '/') : NULL;
    (void)fclose(file);
    const char *ready = slash ? memrchr(line, ' ', (size_t)(slash - line)) : NULL;
    return ready && strtol(ready, NULL, 10) >= sysconf(_SC_NPROCESSORS_ONLN);
}

bool cores_take(spare_cores *cores)
{
    unsigned count = cores ? atomic_load(&cores->count) : 0;
    if (count && cores->heeds_load && is_machine_busy())
        return false;
    while (count && !atomic_compare_exchange_weak(&cores->count, &count, count - 1))
        continue;
    return count > 0;
}
