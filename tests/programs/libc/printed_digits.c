/* An unknown number prints as digits, after a sign if it is negative. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char text[12], seen[10] = {0};
    sprintf(text, "%d", input_between(UNLESS_BUG(0, -1), 99));
    for (const char *at = text; *at; at++)
        seen[*at - '0'] = 1; /* expect(BUG): out-of-bounds */
    return seen[0];
}
