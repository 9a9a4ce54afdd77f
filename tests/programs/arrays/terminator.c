/* A scan stops at a terminator that was written at an unknown place. */
#include "../support/common.h"

int main(void)
{
    int size = input_between(1, 1000000);
    char *text = allocate(size);
    memset(text, 'x', size);
    text[input_between(0, size - 1)] = UNLESS_BUG(0, '.');
    const char *end = text;
    while (*end) /* expect(BUG): out-of-bounds */
        end++;
    assert(end - text < size);
    free(text);
}
