/* A remainder is a bound only if it cannot be negative. */
#include "../support/common.h"

int main(void)
{
    int ring[10];
    int position = input();
    ring[position & 7] = 0;
    ring[UNLESS_BUG((unsigned)position, position) % 10] = 0; /* expect(BUG): out-of-bounds */
}
