/* The error needs 1,500 rounds of a loop that may stop at any of them. */
#include "../support/common.h"

int main(void)
{
    static char log[1500];
    int used = 0;
    while (input()) {
        log[used++] = 1; /* expect(BUG): out-of-bounds */
        if (used == UNLESS_BUG(1500, 1501))
            used = 0;
    }
}
