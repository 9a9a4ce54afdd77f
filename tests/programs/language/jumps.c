/* A switch falls through, and a computed goto picks the clean-up. */
#include "../support/common.h"

int main(void)
{
    static void *const exits[] = {&&release, &&leave};
    char *block = allocate(1);
    int is_freed = 0;
    switch (input()) {
    case 1 ... 3:
        free(block);
        is_freed = 1;
#ifndef BUG
        break;
#endif
    case 4:
        is_freed = 0;
    }
    goto *exits[is_freed];
release:
    free(block); /* expect(BUG): double-free */
leave:
    return 0;
}
