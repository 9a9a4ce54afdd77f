/* A pointer rises by as much as a count falls, and the last group is padded in place. */
#include "../support/common.h"

#include <unistd.h>

int main(void)
{
    unsigned char block[UNLESS_BUG(300, 301)], sum = 0;
    for (ssize_t left; (left = read(0, block, sizeof block)) > 0;) {
        for (unsigned char *group = block; left > 0; left -= 3, group += 3) {
            if (left < 3)
                group[2] = 0; // expect(BUG): out-of-bounds
            sum ^= group[0];
        }
    }
    return sum;
}
