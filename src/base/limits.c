#include "base/limits.h"

#include <sys/resource.h>
#include <time.h>

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

limit_status limits_reached(const limits *limits)
{
    if (limits->deadline > 0 && clock_seconds() >= limits->deadline)
        return LIMIT_TIME;
    struct rusage usage;
    if (limits->memory_bytes && getrusage(RUSAGE_SELF, &usage) == 0 &&
        (uint64_t)usage.ru_maxrss * 1024 >= limits->memory_bytes)
        return LIMIT_MEMORY;
    return LIMIT_NONE;
}
