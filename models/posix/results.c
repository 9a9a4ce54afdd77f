/* The ways in which the models of POSIX hand out a result: a status with errno, a struct of
 * guesses, a text of some length. */
#include "posix.h"

/* Masks stand for a branch, so that a call whose result is ignored costs no second path. */
int __memprove_outcome(int fails)
{
    int error = ANY_ERROR;
    errno = (errno & (fails - 1)) | (error & -fails);
    return -fails;
}

int __memprove_refuse(int error)
{
    errno = error;
    return -1;
}

typedef struct long_range {
    long *next;
    size_t left;
} long_range;

static int guess_next(void *state)
{
    long_range *range = state;
    *range->next++ = (long)memprove_guess(LONG_BITS);
    return --range->left > 0;
}

void __memprove_guess_longs(void *to, size_t count)
{
    memprove_check_write(to, count * sizeof(long));
    __memprove_repeat(guess_next, &(long_range){to, count});
}

char *__memprove_put_any_text(char *to, size_t length)
{
    memprove_fill_nonzero(to, length, NARROW);
    to[length] = 0;
    return to;
}

char *__memprove_put_some_text(char *to, size_t length)
{
    memprove_fill_approximate(to, length, NARROW, 1);
    to[length] = 0;
    return to;
}

static int ends_known_text(const void *text, size_t index)
{
    char character = ((const char *)text)[index];
    return !memprove_is_constant(character) || character == 0;
}

int __memprove_is_known_text(const char *text)
{
    size_t length = __memprove_length(text, SIZE_MAX, NARROW);
    return memprove_is_constant(length) &&
           IS_KNOWN_TO(__memprove_first(length, ends_known_text, text) == length);
}
