/* Whether one block leaks is decided by a test of another.
 * options: --search parts */
#include "../support/common.h"

static int run(void)
{
    char *first = allocate(2), *second = allocate(2);
    first[0] = 0;
    while (input())
        first[0] = second[0] = 1;
    if (first[0]) {
        free(first);
#ifndef BUG
        free(second);
#endif
        return 1;
    }
    free(first);
    free(second);
    return 0;
} /* expect(BUG): leak */

int main(void)
{
    return run();
}
