/* Two pointers name one block on only one of the paths. */
#include "../support/common.h"

int main(void)
{
    char *first = allocate(1), *second = input() ? first : allocate(1);
    if (UNLESS_BUG(second != first, 1))
        free(second);
    free(first); /* expect(BUG): double-free */
}
