/* A seeded source of numbers, so that property tests repeat. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "base/map.h"

static inline unsigned pick_below(uint64_t *seed, unsigned limit)
{
    *seed = hash_mix(*seed, 0x9e3779b9U) + 1;
    return (unsigned)(*seed >> 20) % limit;
}

#endif
