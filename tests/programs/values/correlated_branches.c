/* Two tests of related numbers agree, so the block is freed exactly once. */
#include "../support/common.h"

int main(void)
{
    int low = input_between(-1000, 1000), high = input_between(-1000, 1000);
    char *block = allocate(1);
    if (low < high)
        free(block);
    if (high - low <= UNLESS_BUG(0, 1))
        free(block); /* expect(BUG): double-free */
}
