/* No square leaves 2 when divided by 4, which takes a solver to see. */
#include "../support/common.h"

int main(void)
{
    unsigned value = __VERIFIER_nondet_uint();
    char slots[2];
    slots[UNLESS_BUG(value * value, value * (value + 1)) % 4] = 0; /* expect(BUG): out-of-bounds */
}
