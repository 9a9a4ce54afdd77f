/* The functions that format to a stream, a buffer or a log. Text that leaves the program is checked
 * but not produced, and its length is a stand-in. */
#include "format.h"

NORETURN void exit(int status);

static int check_only(const void *format, int unit, va_list arguments)
{
    __memprove_format(NULL, 0, unit, 0, format, arguments);
    return (int)memprove_approximate(32);
}

int vprintf(const char *format, va_list arguments)
{
    return check_only(format, NARROW, arguments);
}

int vwprintf(const wchar_t *format, va_list arguments)
{
    return check_only(format, WIDE, arguments);
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    __memprove_use_stream(stream);
    return check_only(format, NARROW, arguments);
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments)
{
    __memprove_use_stream(stream);
    return check_only(format, WIDE, arguments);
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    memprove_check_initialised(descriptor);
    return check_only(format, NARROW, arguments);
}

int vsnprintf(char *to, size_t size, const char *format, va_list arguments)
{
    size_t length = __memprove_format(to, size, NARROW, 1, format, arguments);
    if (length <= __INT_MAX__)
        return (int)length;
    errno = EOVERFLOW;
    return -1;
}

int vsprintf(char *to, const char *format, va_list arguments)
{
    return vsnprintf(to, SIZE_MAX, format, arguments);
}

/* A text that does not fit is an error, and glibc leaves its last character alone. */
int vswprintf(wchar_t *to, size_t size, const wchar_t *format, va_list arguments)
{
    size_t length = __memprove_format(NULL, 0, WIDE, 1, format, arguments);
    if (length < size)
        return (int)__memprove_format(to, SIZE_MAX, WIDE, 1, format, arguments);
    if (size == 0)
        return -1;
    to[0] = 0;
    wchar_t last = to[size - 1];
    __memprove_format(to, size, WIDE, 1, format, arguments);
    to[size - 1] = last;
    return -1;
}

int vasprintf(char **result, const char *format, va_list arguments)
{
    int length = vsnprintf(NULL, 0, format, arguments);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (!text)
        return -1;
    /* A second run could pick other stand-ins, and the first one's length is what counts. */
    memprove_assume(vsnprintf(text, (size_t)length + 1, format, arguments) == length);
    *result = text;
    return length;
}

int printf(const char *format, ...)
{
    FORWARD_ARGUMENTS(format, check_only(format, NARROW, arguments));
}

int wprintf(const wchar_t *format, ...)
{
    FORWARD_ARGUMENTS(format, check_only(format, WIDE, arguments));
}

int fprintf(FILE *stream, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int fwprintf(FILE *stream, const wchar_t *format, ...)
{
    FORWARD_ARGUMENTS(format, vfwprintf(stream, format, arguments));
}

int dprintf(int descriptor, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vdprintf(descriptor, format, arguments));
}

int sprintf(char *to, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsnprintf(to, SIZE_MAX, format, arguments));
}

int snprintf(char *to, size_t size, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsnprintf(to, size, format, arguments));
}

int swprintf(wchar_t *to, size_t size, const wchar_t *format, ...)
{
    FORWARD_ARGUMENTS(format, vswprintf(to, size, format, arguments));
}

int asprintf(char **text, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vasprintf(text, format, arguments));
}

void vwarn(const char *format, va_list arguments)
{
    if (format)
        check_only(format, NARROW, arguments);
}

void vwarnx(const char *format, va_list arguments)
{
    vwarn(format, arguments);
}

void vsyslog(int priority, const char *format, va_list arguments)
{
    memprove_check_initialised(priority);
    check_only(format, NARROW, arguments);
}

#define WARN(format)                                                                               \
    va_list arguments;                                                                             \
    __builtin_va_start(arguments, format);                                                         \
    vwarn(format, arguments);                                                                      \
    __builtin_va_end(arguments)

void warn(const char *format, ...)
{
    WARN(format);
}

void warnx(const char *format, ...)
{
    WARN(format);
}

void syslog(int priority, const char *format, ...)
{
    memprove_check_initialised(priority);
    WARN(format);
}

NORETURN void err(int status, const char *format, ...)
{
    WARN(format);
    exit(status);
}

NORETURN void errx(int status, const char *format, ...)
{
    WARN(format);
    exit(status);
}
