/* The longest int has eleven characters. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char text[UNLESS_BUG(14, 13)];
    sprintf(text, "[%d]", input()); /* expect(BUG): out-of-bounds */
}
