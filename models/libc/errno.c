/* errno. Which number a failing call leaves there is a guess, since that is up to the file system
 * or the device. No function of the library sets it back to 0. */
#include "libc.h"

int __memprove_errno;

/* Until a program looks at errno, a proof need not follow the calls that merely may change it. */
static char is_watched;

static int guess_number(int least, int most)
{
    int number = (int)memprove_guess(8);
    memprove_assume(number >= least);
    memprove_assume(number <= most);
    return number;
}

int __memprove_set_any_errno(void)
{
    errno = guess_number(1, LAST_ERRNO);
    return 1;
}

/* A call that succeeds may change errno too, so one path serves both outcomes. */
int __memprove_status(int fails)
{
    if (IS_KNOWN_TO(!IN_RANGE(errno, 0, LAST_ERRNO)))
        memprove_assume((errno = (int)memprove_guess(32)) != 0);
    else if (IS_KNOWN_TO(errno != 0))
        __memprove_set_any_errno();
    else
        errno = guess_number(0, LAST_ERRNO - 1) + fails;
    return -fails;
}

/* The exact search does not replace one guess by another, which would cost facts at each printf. */
void __memprove_may_change_errno(void)
{
    if (memprove_is_proof() ? !IS_KNOWN_TO(!is_watched) : memprove_is_constant(errno))
        __memprove_status(0);
}

void __memprove_initialise___errno_location(void)
{
    is_watched = 1;
}

int *__errno_location(void)
{
    if (memprove_is_proof() && !IS_KNOWN_TO(is_watched)) {
        is_watched = 1;
        __memprove_status(0);
    }
    return &errno;
}
