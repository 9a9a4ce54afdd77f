/* Stack arrays whose size is an input. */
#include "../support/common.h"

#include <alloca.h>

int main(void)
{
    int count = input_between(1, 1000);
    long values[count];
    char *bytes = alloca(count);
    bytes[count - 1] = 0;
    values[UNLESS_BUG(count - 1, count)] = 0; /* expect(BUG): out-of-bounds */
}
