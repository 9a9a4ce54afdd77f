/* A number read from a line may be negative. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char line[16], slots[10];
    if (!fgets(line, sizeof line, stdin))
        return 1;
    long slot = strtol(line, NULL, 10);
    if (slot < 10 && UNLESS_BUG(slot >= 0, 1))
        slots[slot] = 1; /* expect(BUG): out-of-bounds */
}
