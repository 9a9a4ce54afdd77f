/* A tape owns the bytes of its items. */
#include "search/fuzz/tape.h"

#include "base/map.h"

tape_item tape_item_copy(const tape_item *item)
{
    tape_item copy = *item;
    vec_unshare(&copy.bytes);
    return copy;
}

tape tape_copy(const tape *t)
{
    tape copy = *t;
    vec_unshare(&copy.items);
    vec_each (item, &copy.items)
        *item = tape_item_copy(item);
    return copy;
}

uint32_t tape_end_of_round(const tape *t, uint32_t first)
{
    uint32_t end = first + 1;
    while (end < t->items.count && t->items.items[end].site != t->items.items[first].site)
        end++;
    return end;
}

void tape_complete(tape *t, const tape *donor)
{
    map has_site = {0};
    vec_each (item, &t->items)
        map_put(&has_site, item->site, 1);
    vec_each (item, &donor->items)
        if (!map_get(&has_site, item->site))
            vec_push(&t->items, tape_item_copy(item));
    map_free(&has_site);
}

void tape_remove(tape *t, uint32_t first, uint32_t end)
{
    for (uint32_t i = first; i < end; i++)
        vec_free(&t->items.items[i].bytes);
    if (first < end)
        vec_remove(&t->items, first, end - first);
}

void tape_free(tape *t)
{
    tape_remove(t, 0, t->items.count);
    vec_free(&t->items);
}

void block_insert(tape_item *block, uint32_t at, const uint8_t *bytes, uint32_t count,
                  uint32_t times)
{
    uint32_t old_count = block->bytes.count;
    times = count ? MIN(times, (LONGEST_BLOCK - old_count) / count) : 0;
    if (!times)
        return;
    uint8_t *piece = duplicate(bytes, count);
    vec_resize(&block->bytes, old_count + count * times);
    uint8_t *gap = block->bytes.items + at;
    memmove(gap + (size_t)count * times, gap, old_count - at);
    for (size_t i = 0; i < times; i++)
        memcpy(gap + i * count, piece, count);
    free(piece);
}

void tape_fit_length(tape *t, uint32_t block)
{
    tape_item *item = &t->items.items[block];
    if (!item->length_distance || item->length_distance > block)
        return;
    tape_item *length = item - item->length_distance;
    if (length->is_block)
        return;
    int64_t units = (int64_t)(item->bytes.count - item->value) / item->stride;
    length->value += (uint64_t)units;
    item->value += (uint64_t)units * item->stride;
}
