/* An array on the stack must not get a negative count, nor a size that wraps. */
#include "../support/common.h"

int main(void)
{
    int columns = input_between(UNLESS_BUG(1, -1), 8);
    if (columns == 0)
        return 0;
    int table[columns + 1][columns]; /* expect(BUG): out-of-bounds */
    table[0][0] = 0;
#ifdef WRAPS
    long words[((size_t)1 << 61) + (size_t)columns]; /* expect(WRAPS): out-of-bounds */
    words[0] = 0;
#endif
}
