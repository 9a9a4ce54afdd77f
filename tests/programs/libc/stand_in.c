/* A finding that rests on a value that the model does not compute is not confirmed.
 * verdict: unknown
 */
#include "../support/common.h"

#include <math.h>

int main(void)
{
    if (tgamma(input() + 0.5) == 1)
        return *(volatile int *)NULL;
}
