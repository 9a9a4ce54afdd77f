/* A leak that is not checked goes on, so the error behind it is found.
 * options: --check deref
 */
#include "../support/common.h"

int main(void)
{
    char *block = allocate(1);
    block = allocate(2);
    block[UNLESS_BUG(1, 2)] = 0; /* expect(BUG): out-of-bounds */
}
