/* A size computed in 32 bits wraps around unless the count is limited. */
#include "../support/common.h"

int main(void)
{
    unsigned count = __VERIFIER_nondet_uint();
    if (count == 0 || UNLESS_BUG(count > UINT32_MAX / 16, 0))
        return 0;
    char *records = allocate(count * 16);
    records[15] = 0; /* expect(BUG): out-of-bounds */
    free(records);
}
