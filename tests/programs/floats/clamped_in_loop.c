/* Clamps and bounded functions keep an index in range, whatever was computed before them.
 */
#include "../support/common.h"

#include <math.h>

int main(void)
{
    char levels[21];
    double mean = 0;
    while (input()) {
        mean = 0.75 * mean + input();
        levels[(int)fmin(fmax(mean, 0), UNLESS_BUG(20, 21))] = 1; /* expect(BUG): out-of-bounds */
        if (isfinite(mean))
            levels[lround(10 + 10 * sin(mean))] = 1;
    }
}
