/* A failed realloc leaves the old block, and a successful one keeps its contents. */
#include "../support/common.h"

int main(void)
{
    char *block = allocate(2);
    block[1] = 7;
#ifdef BUG
    block = realloc(block, 8); /* expect(BUG): leak */
#else
    char *larger = realloc(block, 8);
    block = larger ? larger : block;
#endif
    assert(!block || block[1] == 7);
    free(block);
}
