/* Entries are in the chains of a hash table, and in a list that owns them.
 * options: --malloc-never-fails --search pooled
 * verdict(EVICTS): unknown
 * reason(EVICTS): deref */
#include "../support/common.h"

struct entry {
    struct entry *chain, *older;
    unsigned key;
};

int main(void)
{
    unsigned size = input();
    if (size < 1 || size > 100000)
        return 0;
    struct entry **buckets = calloc(size, sizeof *buckets), *newest = NULL;
    while (input()) {
        unsigned key = input();
        struct entry *entry = buckets[key % size];
        while (entry && entry->key != key)
            entry = entry->chain;
        if (entry)
            continue;
        entry = malloc(sizeof *entry);
        *entry = (struct entry){buckets[key % size], newest, key};
        buckets[key % size] = newest = entry;
#ifdef EVICTS
        if (entry->older && key == 7) {
            struct entry *victim = entry->older;
            entry->older = victim->older;
            free(victim);
        }
#endif
    }
    free(buckets);
    for (struct entry *older; newest; newest = older) {
        older = newest->older;
        free(newest);
    }
}
