/* vsnprintf uses up its va_list, so a second pass needs a copy. */
#include "../support/common.h"

#include <stdarg.h>
#include <stdio.h>

static int print_twice(const char *format, ...)
{
    va_list first, second;
    va_start(first, format);
    va_copy(second, first);
    int length = vsnprintf(NULL, 0, format, first);
    vprintf(format, UNLESS_BUG(second, first)); /* expect(BUG): out-of-bounds */
    va_end(second);
    va_end(first);
    return length;
}

int main(void)
{
    assert(print_twice("%s", "word") == 4);
}
