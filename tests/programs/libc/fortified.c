/* The checked variant of a function is the function, so its abort hides nothing. */
#include "../support/common.h"

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room);

int main(void)
{
    char from[8] = "", to[4];
    __memcpy_chk(to, from, input_between(0, UNLESS_BUG(4, 5)), sizeof to); /* expect(BUG): out-of-bounds */
}
