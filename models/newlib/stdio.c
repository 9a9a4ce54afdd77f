/* newlib's ways to the standard streams, and its printing functions that leave out floating point.
 * `stdout` is a macro for `_impure_ptr->_stdout`, the third member of a struct whose later members
 * no macro reads. */
#include "libc/libc.h"

extern FILE __memprove_standard_input, __memprove_standard_output, __memprove_standard_error;

static struct reentrancy {
    int error;
    FILE *streams[3];
} state = {0,
           {&__memprove_standard_input, &__memprove_standard_output, &__memprove_standard_error}};

struct reentrancy *_impure_ptr = &state;
struct reentrancy *const _global_impure_ptr = &state;

struct reentrancy *__getreent(void)
{
    return &state;
}

int vfprintf(FILE *stream, const char *format, va_list arguments);
int vsprintf(char *to, const char *format, va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, va_list arguments);
int vsscanf(const char *from, const char *format, va_list arguments);

int iprintf(const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vfprintf(stdout, format, arguments));
}

int fiprintf(FILE *stream, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int siprintf(char *to, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsprintf(to, format, arguments));
}

int sniprintf(char *to, size_t size, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsnprintf(to, size, format, arguments));
}

int vsniprintf(char *to, size_t size, const char *format, va_list arguments)
{
    return vsnprintf(to, size, format, arguments);
}

int siscanf(const char *from, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsscanf(from, format, arguments));
}
