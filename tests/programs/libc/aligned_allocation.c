/* An aligned block has its alignment, and a plain one need not. */
#include "../support/common.h"

int main(void)
{
    void *block = UNLESS_BUG(aligned_alloc(256, 256), malloc(256));
    assert((uintptr_t)block % 256 == 0); /* expect(BUG): assertion */
    free(block);
}
