/* A hash table: an array whose elements are lists. */
#include "../support/list.h"

enum { BUCKETS = 16 };

int main(void)
{
    struct item **table = calloc(BUCKETS, sizeof *table);
    if (!table)
        return 0;
    while (input()) {
        unsigned bucket = __VERIFIER_nondet_uint() % BUCKETS;
        table[bucket] = prepend(table[bucket], 0);
    }
    for (int i = UNLESS_BUG(0, 1); i < BUCKETS; i++)
        free_list(table[i]);
    free(table); /* expect(BUG): leak */
}
