/* Two pointers move toward each other. */
#include "../support/common.h"

int main(void)
{
    int count = input_between(1, 1000000);
    short *values = calloc(count, sizeof *values);
    if (!values)
        return 0;
    for (short *low = values, *high = values + count - UNLESS_BUG(1, 0); low < high; low++, high--) {
        short spare = *high; /* expect(BUG): out-of-bounds */
        *high = *low;
        *low = spare;
    }
    free(values);
}
