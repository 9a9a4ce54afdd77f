/* Messages for the log, of which only what their arguments point to matters. */
#include "kernel.h"

void __memprove_check_printed(const char *format, ...)
{
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    __memprove_check_arguments(format, arguments);
    __builtin_va_end(arguments);
}

int dev_err_probe(const void *device, int error, const char *format, ...)
{
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    __memprove_check_live(device);
    __memprove_check_arguments(format, arguments);
    __builtin_va_end(arguments);
    return error;
}
