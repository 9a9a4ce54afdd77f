/* A loop fills an array of any size. */
#include "../support/common.h"

int main(void)
{
    int count = input_between(1, 1000000);
    int *values = allocate(count * sizeof *values);
    for (int i = 0; i < UNLESS_BUG(count, count + 1); i++)
        values[i] = i; /* expect(BUG): out-of-bounds */
    free(values);
}
