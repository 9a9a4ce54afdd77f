/* Hash maps from 64-bit keys, and from strings, to 64-bit values. A zeroed map is empty, and an
 * absent key reads as 0. There is no iteration, so no result can depend on hash order. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include <stddef.h>
#include <stdint.h>

typedef struct map {
    struct map_slot *slots;
    uint32_t count, capacity;
} map;

uint64_t map_get(const map *map, uint64_t key);
/* The value's slot, added as 0 if the key is new. Valid until the next key is added. */
uint64_t *map_slot(map *map, uint64_t key);
void map_put(map *map, uint64_t key, uint64_t value);
void *map_get_pointer(const map *map, uint64_t key);
void map_put_pointer(map *map, uint64_t key, const void *value);
void map_clear(map *map);
void map_free(map *map);

/* Keys are not copied, and must outlive the map. */
typedef struct string_map {
    struct string_map_slot *slots;
    uint32_t count, capacity;
} string_map;

uint64_t string_map_get(const string_map *map, const char *key);
void string_map_put(string_map *map, const char *key, uint64_t value);
void string_map_free(string_map *map);

static inline uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9e3779b97f4a7c15U;
    return hash ^ (hash >> 29);
}

/* Steps a generator whose numbers are the same in each run. */
static inline uint64_t next_random(uint64_t *state)
{
    return *state = hash_mix(*state, 0x2545f4914f6cdd1dU) + 1;
}

static inline uint64_t random_below(uint64_t *state, uint64_t limit)
{
    return (next_random(state) >> 8) % limit;
}

uint64_t hash_string(const char *string);

#endif
