/* errno, and the functions that describe it. */
#include "libc.h"

enum { LAST_ERRNO = 133 };

int __memprove_errno;

int *__errno_location(void)
{
    return &errno;
}

int __memprove_set_any_errno(void)
{
    errno = (int)INPUT_BETWEEN("errno", 1, LAST_ERRNO);
    return 1;
}

/* A call that succeeds may change errno too, so one path serves both outcomes. */
int __memprove_status(int fails)
{
    __memprove_set_any_errno();
    return -fails;
}

static char *message(void)
{
    return __memprove_library_string(__memprove_approximate_between(1, 64));
}

char *strerror(int number)
{
    memprove_check_initialised(number);
    return message();
}

char *strsignal(int number)
{
    return strerror(number);
}

const char *gai_strerror(int number)
{
    return strerror(number);
}

/* POSIX's strerror_r. */
int __xpg_strerror_r(int number, char *buffer, size_t size)
{
    memprove_check_initialised(number);
    if (size == 0)
        return ERANGE;
    size_t length = __memprove_approximate_between(0, size - 1);
    memprove_check_write(buffer, size);
    memprove_fill_nonzero(buffer, length, 1);
    buffer[length] = 0;
    return (int)memprove_approximate(7);
}

/* GNU's, which uses the buffer only for unknown numbers. */
char *strerror_r(int number, char *buffer, size_t size)
{
    if (IN_RANGE(number, 0, LAST_ERRNO) & (number != 41) & (number != 58))
        return message();
    __xpg_strerror_r(number, buffer, size);
    return buffer;
}

void perror(const char *prefix)
{
    if (prefix)
        CHECK_STRING(prefix);
}
