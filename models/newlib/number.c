/* itoa and utoa, which newlib and picolibc add to <stdlib.h>. Only base 10 gets a sign. */
#include "libc/libc.h"

int sprintf(char *to, const char *format, ...);

static char *write_digits(unsigned value, char *to, unsigned base)
{
    size_t length = 1;
    for (unsigned long long power = base; power <= value; power *= base)
        length++;
    to[length] = '\0';
    for (; length; value /= base) {
        unsigned digit = value % base;
        to[--length] = (char)('0' + digit + (digit > 9) * ('a' - '0' - 10));
    }
    return to;
}

char *utoa(unsigned value, char *to, int base)
{
    if (base < 2 || base > 36) {
        *to = '\0';
        return NULL;
    }
    if (base != 10 && base != 16)
        return write_digits(value, to, (unsigned)base);
    sprintf(to, base == 10 ? "%u" : "%x", value);
    return to;
}

char *itoa(int value, char *to, int base)
{
    if (base != 10)
        return utoa((unsigned)value, to, base);
    sprintf(to, "%d", value);
    return to;
}
