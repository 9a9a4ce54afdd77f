/* A literal may not match, and then %n stores nothing. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char after[4] = {0};
    int used = UNLESS_BUG(0, 4);
    scanf("id=%n", &used);
    return after[used]; /* expect(BUG): out-of-bounds */
}
