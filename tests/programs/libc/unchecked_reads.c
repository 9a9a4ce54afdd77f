/* Reads whose results nobody tests may give EOF, which lasts. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char seen[256] = {0};
    int first = getchar(), second = getchar(), third = getchar();
    if (feof(stdin))
        assert(third == EOF);
    else if (UNLESS_BUG(!ferror(stdin), 1))
        seen[first] = (char)second; /* expect(BUG): out-of-bounds */
    return seen[0];
}
