/* The bounds of a recursive search stay inside the array. */
#include "../support/common.h"

static int search(const int *values, int low, int high, int key)
{
    if (UNLESS_BUG(low >= high, low > high))
        return -1;
    int middle = low + (high - low) / 2;
    if (values[middle] < key) /* expect(BUG): out-of-bounds */
        return search(values, middle + 1, high, key);
    return input() ? middle : search(values, low, middle, key);
}

int main(void)
{
    int count = input_between(1, 1000000);
    int *values = calloc(count, sizeof *values);
    if (values)
        search(values, 0, count, input());
    free(values);
}
