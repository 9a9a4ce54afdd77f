/* A variable may be unset or long, and does not change between two calls. */
#include "../support/common.h"

int main(void)
{
    char home[64];
    if (getenv("HOME") && UNLESS_BUG(strlen(getenv("HOME")) < sizeof home, 1))
        strcpy(home, getenv("HOME")); /* expect(BUG): out-of-bounds */
}
