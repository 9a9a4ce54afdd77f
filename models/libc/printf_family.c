/* The functions that format to a stream or a buffer. Text that leaves the program is checked but
 * not produced, and its length is a stand-in. */
#include "format.h"
#include "stream.h"

static int check_only(const void *format, int unit, va_list arguments)
{
    __memprove_format(NULL, 0, unit, 0, format, arguments);
    return (int)memprove_approximate(32);
}

/* For the first of two passes over the arguments. */
static size_t measure(const void *format, int unit, va_list arguments)
{
    va_list copy;
    __builtin_va_copy(copy, arguments);
    size_t length = __memprove_format(NULL, 0, unit, 1, format, copy);
    __builtin_va_end(copy);
    return length;
}

static int print_to_contents(stream_state *state, const char *format, va_list arguments)
{
    char *text = memprove_allocate(ENDLESS_SIZE, 1, MEMPROVE_NOT_FREEABLE);
    size_t length = __memprove_format(text, ENDLESS_SIZE, NARROW, 1, format, arguments);
    if (length > __INT_MAX__) {
        memprove_doubt("it prints more than 2 GiB at once");
        length = __memprove_approximate_between(0, ENDLESS_SIZE - 1);
        __memprove_write_contents(state, text, length);
        return -1;
    }
    return __memprove_write_contents(state, text, length) < length ? -1 : (int)length;
}

static int print_to(stream_state *state, const void *format, int unit, va_list arguments)
{
    if (state->kind)
        return print_to_contents(state, format, arguments);
    int length = check_only(format, unit, arguments);
    __memprove_note_output(state);
    return length;
}

int vprintf(const char *format, va_list arguments)
{
    return print_to(__memprove_stream(stdout), format, NARROW, arguments);
}

int vwprintf(const wchar_t *format, va_list arguments)
{
    return print_to(__memprove_wide_stream(stdout), format, WIDE, arguments);
}

int vfprintf(FILE *stream, const char *format, va_list arguments)
{
    return print_to(__memprove_stream(stream), format, NARROW, arguments);
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments)
{
    return print_to(__memprove_wide_stream(stream), format, WIDE, arguments);
}

int vdprintf(int descriptor, const char *format, va_list arguments)
{
    memprove_check_initialised(descriptor);
    __memprove_may_change_errno();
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
    size_t length = measure(format, WIDE, arguments);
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
    size_t length = measure(format, NARROW, arguments);
    char *text = length > __INT_MAX__ ? NULL : malloc(length + 1);
    if (!text)
        return -1;
    /* A second run could pick other stand-ins, and the first one's length is what counts. */
    memprove_assume(__memprove_format(text, length + 1, NARROW, 1, format, arguments) == length);
    *result = text;
    return (int)length;
}

int printf(const char *format, ...)
{
    FORWARD_ARGUMENTS(format, print_to(__memprove_stream(stdout), format, NARROW, arguments));
}

int wprintf(const wchar_t *format, ...)
{
    FORWARD_ARGUMENTS(format, vwprintf(format, arguments));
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

ALSO_NAMED(asprintf, __asprintf);
ALSO_NAMED(vsnprintf, __vsnprintf);

/* The format has one conversion, with no length modifier. */
int strfromd(char *to, size_t size, const char *format, double value)
{
    return snprintf(to, size, format, value);
}

int strfromf(char *to, size_t size, const char *format, float value)
{
    return snprintf(to, size, format, value);
}

char *gcvt(double value, int digits, char *to)
{
    enum { MOST_DIGITS = 17 };
    sprintf(to, "%.*g", SMALLER(digits, MOST_DIGITS), value);
    return to;
}
