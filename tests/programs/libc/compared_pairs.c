/* qsort compares elements that are not neighbours, before or after sorting. */
#include "../support/common.h"

static const int *const ranks[] = {NULL, &(int){1}, &(int){2}, &(int){3}};

static int by_value(const void *first, const void *second)
{
    int a = *(const int *)first, b = *(const int *)second;
    if (b - a == 2 && UNLESS_BUG(a > 0, 1))
        return *ranks[a] - *ranks[b]; /* expect(BUG): null-deref */
    return a - b;
}

int main(void)
{
    int values[] = {0, 1, 2, 3};
    qsort(values, 4, sizeof *values, by_value);
    assert(values[3] == 3);
}
