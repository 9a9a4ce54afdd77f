/* Pointers pass through a variadic function, which frees them. */
#include "../support/common.h"

#include <stdarg.h>

static void free_all(int count, ...)
{
    va_list arguments;
    va_start(arguments, count);
    while (count-- > 0)
        free(va_arg(arguments, void *)); /* expect(BUG): double-free */
    va_end(arguments);
}

int main(void)
{
    void *a = allocate(1), *b = allocate(1);
    free_all(3, a, b, UNLESS_BUG(NULL, a));
}
