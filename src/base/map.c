/* Open addressing with linear probing, at most half full. */
#include "base/map.h"

#include "base/memory.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 16 };

struct map_slot {
    uint64_t key, value;
    bool used;
};

struct string_map_slot {
    const char *key;
    uint64_t value;
};

static struct map_slot *probe(const map *map, uint64_t key)
{
    uint32_t mask = map->capacity - 1;
    uint32_t at = (uint32_t)(hash_mix(0, key) >> 20) & mask;
    while (map->slots[at].used && map->slots[at].key != key)
        at = (at + 1) & mask;
    return &map->slots[at];
}

static void grow(map *map)
{
    struct map old = *map;
    map->capacity = MAX(2 * old.capacity, FIRST_CAPACITY);
    map->slots = allocate_zeroed(map->capacity, sizeof *map->slots);
    for (uint32_t i = 0; i < old.capacity; i++)
        if (old.slots[i].used)
            *probe(map, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

uint64_t map_get(const map *map, uint64_t key)
{
    return map->count ? probe(map, key)->value : 0;
}

uint64_t *map_slot(map *map, uint64_t key)
{
    if (2 * map->count >= map->capacity)
        grow(map);
    struct map_slot *slot = probe(map, key);
    map->count += !slot->used;
    slot->used = true;
    slot->key = key;
    return &slot->value;
}

void map_put(map *map, uint64_t key, uint64_t value)
{
    *map_slot(map, key) = value;
}

void *map_get_pointer(const map *map, uint64_t key)
{
    return (void *)(uintptr_t)map_get(map, key); // NOLINT(performance-no-int-to-ptr)
}

void map_put_pointer(map *map, uint64_t key, const void *value)
{
    map_put(map, key, (uintptr_t)value);
}

void map_clear(map *map)
{
    if (map->capacity > 16 * FIRST_CAPACITY)
        map_free(map);
    if (map->count)
        memset(map->slots, 0, map->capacity * sizeof *map->slots);
    map->count = 0;
}

void map_free(map *map)
{
    free(map->slots);
    *map = (struct map){0};
}

uint64_t hash_string(const char *string)
{
    uint64_t hash = 0;
    for (; *string; string++)
        hash = hash_mix(hash, (unsigned char)*string);
    return hash;
}

static struct string_map_slot *probe_string(const string_map *map, const char *key)
{
    uint32_t mask = map->capacity - 1;
    uint32_t at = (uint32_t)(hash_string(key) >> 20) & mask;
    while (map->slots[at].key && strcmp(map->slots[at].key, key) != 0)
        at = (at + 1) & mask;
    return &map->slots[at];
}

static void grow_strings(string_map *map)
{
    string_map old = *map;
    map->capacity = MAX(2 * old.capacity, FIRST_CAPACITY);
    map->slots = allocate_zeroed(map->capacity, sizeof *map->slots);
    for (uint32_t i = 0; i < old.capacity; i++)
        if (old.slots[i].key)
            *probe_string(map, old.slots[i].key) = old.slots[i];
    free(old.slots);
}

uint64_t string_map_get(const string_map *map, const char *key)
{
    return map->count ? probe_string(map, key)->value : 0;
}

void string_map_put(string_map *map, const char *key, uint64_t value)
{
    if (2 * map->count >= map->capacity)
        grow_strings(map);
    struct string_map_slot *slot = probe_string(map, key);
    map->count += !slot->key;
    *slot = (struct string_map_slot){key, value};
}

void string_map_free(string_map *map)
{
    free(map->slots);
    *map = (string_map){0};
}
