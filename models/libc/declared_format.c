/* What is known of a function without a body that is declared with `format(printf, ...)`. */
#include "format.h"

void __memprove_check_format(const char *format, ...)
{
    va_list arguments;
    __builtin_va_start(arguments, format);
    if (format)
        __memprove_format(NULL, 0, NARROW, 0, format, arguments);
    __builtin_va_end(arguments);
}
