/* Rounding an address up to 64 needs up to 63 spare bytes. */
#include "../support/common.h"

int main(void)
{
    char *block = allocate(UNLESS_BUG(100 + 63, 99));
    char *aligned = (char *)(((uintptr_t)block + 63) & ~(uintptr_t)63);
    aligned[99] = 0; /* expect(BUG): out-of-bounds */
    free(block);
}
