/* An assertion about what the caller passes is a precondition. One about the function's own values
 * is not.
 * assumes: the caller makes the assertion
 */
#include "../support/common.h"

struct table {
    int size;
};

int table_slot(const struct table *table, int key, int buckets)
{
    assert(table != NULL);
    assert(buckets > 0 && buckets <= 64);
    assert(table->size >= 0);
    int probes = 0;
    while (probes < UNLESS_BUG(1, 2) && input())
        probes++;
    assert(probes != 2); /* expect(BUG): assertion */
    return key % buckets;
}
