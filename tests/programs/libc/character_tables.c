/* The class tables cover every char and EOF, but not every int. */
#include "../support/common.h"

#include <ctype.h>

int main(void)
{
    char counts[10];
    int c = UNLESS_BUG(__VERIFIER_nondet_char(), input_between(0, 256));
    if (isdigit(c)) /* expect(BUG): out-of-bounds */
        counts[c - '0'] = 1;
}
