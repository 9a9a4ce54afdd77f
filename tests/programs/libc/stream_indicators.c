/* A read that falls short sets one of the two indicators, and a failure sets errno. */
#include "../support/common.h"

#include <errno.h>
#include <stdio.h>

int main(void)
{
    int counts[256] = {0};
    int c = getchar();
    if (!feof(stdin) && UNLESS_BUG(!ferror(stdin), 1))
        counts[c]++; /* expect(BUG): out-of-bounds */
    assert(!ferror(stdin) || errno != 0);
    assert(!feof(stdin) || getchar() == EOF);
    return counts[0];
}
