/* A function that tests an argument for NULL admits that it may be NULL. */
#include "../support/common.h"

int length_or_default(const char *text, int *used_default)
{
    if (!text) {
        *used_default = 1;
#ifndef BUG
        return 8;
#endif
    }
    return *text; /* expect(BUG): null-deref */
}
