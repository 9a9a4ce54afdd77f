/* %s needs a width that leaves room for the terminator. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char word[8];
    int count;
    if (scanf(UNLESS_BUG("%d %7s", "%d %8s"), &count, word) == 2) /* expect(BUG): out-of-bounds */
        puts(word);
}
