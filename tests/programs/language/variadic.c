/* Variable arguments of every class arrive intact, and there are no more than were passed.
 * flags(M32): -m32
 */
#include <assert.h>
#include <stdarg.h>

struct small {
    int a;
    char b;
};

struct large {
    long long items[4];
};

static long long mixed(int first, ...)
{
    va_list arguments, again;
    va_start(arguments, first);
    va_copy(again, arguments);
    long long sum = first + va_arg(arguments, int);
    sum += (long long)va_arg(arguments, double);
    sum += va_arg(arguments, struct small).b;
    sum += va_arg(arguments, struct large).items[3];
    sum += *va_arg(arguments, int *);
    sum += va_arg(again, int);
#ifdef BUG
    sum += va_arg(arguments, int); /* expect(BUG): out-of-bounds */
#endif
    va_end(again);
    va_end(arguments);
    return sum;
}

int main(void)
{
    int last = 32;
    assert(mixed(1, 2, 4.0, (struct small){0, 8}, (struct large){{0, 0, 0, 16}}, &last) == 65);
    return 0;
}
