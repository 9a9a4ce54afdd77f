/* The second block exists just when the first holds a 1, which neither part shows alone.
 * options: --search parts */
#include "../support/common.h"

int main(void)
{
    char *first = allocate(1), *second = NULL;
    first[0] = input() != 0;
    if (first[0])
        second = allocate(1);
    while (input())
        if (first[0] == UNLESS_BUG(1, 0))
            second[0] = 1; /* expect(BUG): null-deref */
    free(first);
    free(second);
    return 0;
}
