/* A line may start with a zero byte, and then has no last character. */
#include "../support/common.h"

#include <stdio.h>

int main(void)
{
    char line[80];
    while (fgets(line, sizeof line, stdin)) {
        size_t length = strlen(line);
        if (UNLESS_BUG(length > 0, 1))
            line[length - 1] = 0; /* expect(BUG): out-of-bounds */
    }
}
