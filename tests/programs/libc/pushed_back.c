/* What ungetc pushes back is read next, also as the start of a line. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char line[4], seen[10] = {0};
    int c = getchar();
    if (c < '0' || c > '9')
        return 1;
    ungetc(c, stdin);
    if (fgets(line, sizeof line, stdin))
        seen[line[UNLESS_BUG(0, 1)] - '0'] = 1; /* expect(BUG): out-of-bounds */
    return seen[0];
}
