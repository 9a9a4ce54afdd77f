/* A block that only a dead variable holds is not lost while its frame lasts. */
#include "../support/common.h"

static void run(void)
{
    char *scratch = allocate(8);
    scratch[0] = 0;
#ifndef BUG
    exit(0);
#endif
} /* expect(BUG): leak */

int main(void)
{
    run();
}
