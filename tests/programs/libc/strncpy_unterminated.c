/* strncpy does not terminate what it cuts. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char name[4];
    strncpy(name, input() ? "ab" : "abcdef", sizeof name);
#ifndef BUG
    name[3] = 0;
#endif
    puts(name); /* expect(BUG): out-of-bounds */
}
