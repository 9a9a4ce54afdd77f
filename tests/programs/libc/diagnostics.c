/* error returns only if its status is 0, and on_exit's handler gets that and its argument. */
#include "../support/common.h"

#include <error.h>

static void release(int status, void *block)
{
    assert(status == (block ? 3 : 1));
    free(block);
}

int main(void)
{
    char *block = malloc(1);
    on_exit(release, block);
    if (!block)
        error(UNLESS_BUG(1, 0), 0, "%2$s: %1$d", 1, "no memory");
    *block = 0; /* expect(BUG): null-deref */
    return 3;
}
