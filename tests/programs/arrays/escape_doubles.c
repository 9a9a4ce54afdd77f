/* Escaping at most doubles a string. */
#include "../support/common.h"

int main(void)
{
    int length = input_between(1, 100000);
    char *escaped = allocate(2 * length + UNLESS_BUG(1, 0));
    int used = 0;
    for (int i = 0; i < length; i++) {
        if (input())
            escaped[used++] = '\\';
        escaped[used++] = 'x';
    }
    escaped[used] = 0; /* expect(BUG): out-of-bounds */
    free(escaped);
}
