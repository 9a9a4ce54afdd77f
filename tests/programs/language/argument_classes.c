/* Integers and floats are passed in different registers, so each must be read as what it is. */
#include "../support/common.h"

#include <stdarg.h>
#include <stdio.h>

struct pair {
    double x;
    long y;
};

static double sum(int count, ...)
{
    va_list arguments;
    va_start(arguments, count);
    double total = va_arg(arguments, struct pair).x;
    while (count--)
        total += va_arg(arguments, double); /* expect(BUG): invalid-deref */
    va_end(arguments);
    return total;
}

int main(void)
{
    assert(sum(2, (struct pair){1, 0}, 2.0F, UNLESS_BUG(3.0, 3L)) == 6);
    printf("%Lf %g %s\n", 1.0L, 2.0, "three");
#ifdef PRINTS
    printf("%ld\n", 1.5); /* expect(PRINTS): invalid-deref */
#endif
}
