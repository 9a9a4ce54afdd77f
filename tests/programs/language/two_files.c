/* The block is allocated in one file and freed in another.
 * files: support/release.c
 */
#include "../support/common.h"

void release(char *block);

int main(void)
{
    char *block = allocate(1);
    release(block);
#ifdef BUG
    return *block; /* expect(BUG): use-after-free */
#endif
}
