/* Globals point to each other from the start, and a function is called by its alias. */
#include "../support/list.h"

static struct item chain[] = {{1, &chain[2]}, [2] = {3, UNLESS_BUG(&chain[1], &chain[3])}};

int sum_keys(void)
{
    int sum = 0;
    for (struct item *item = chain; item; item = item->next)
        sum += item->key; /* expect(BUG): out-of-bounds */
    return sum;
}

int total(void) __attribute__((alias("sum_keys")));

int main(void)
{
    assert(total() == 4);
}
