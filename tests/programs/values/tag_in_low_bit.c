/* A tag rides in the bit that alignment leaves free. */
#include "../support/common.h"

int main(void)
{
    uintptr_t tagged = (uintptr_t)allocate(8) | (input() != 0);
    free((void *)(tagged & UNLESS_BUG(~(uintptr_t)1, ~(uintptr_t)2))); /* expect(BUG): invalid-free */
}
