/* An aligned block has its alignment, and no more than its size. */
#include "../support/common.h"

int main(void)
{
    char *block = aligned_alloc(256, 512);
    assert((uintptr_t)block % 256 == 0);
    if (block)
        block[UNLESS_BUG(511, 512)] = 0; /* expect(BUG): out-of-bounds */
    free(block);
}
