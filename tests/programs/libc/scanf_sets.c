/* A set, a width and skipped white space each limit what scanf stores. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char word[4], mark, seen[256] = {0};
    int number;
    if (scanf(UNLESS_BUG("%3[0-9a-f]", "%3[0-9a-g]"), word) == 1)
        assert(word[0] <= '9' || (word[0] >= 'a' && word[0] <= 'f')); /* expect(BUG): assertion */
    if (scanf("%2x %c", (unsigned *)&number, &mark) == 2 && number >= 0) {
        seen[number] = 1;
        assert(mark != ' ');
    }
    return seen[0];
}
