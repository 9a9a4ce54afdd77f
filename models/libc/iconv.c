/* iconv. A descriptor is a block that must be closed. What a conversion makes of its input is a
 * stand-in: it takes some of the input and fills some of the room, and succeeds only if it has
 * taken all. */
#include "libc.h"

enum { E2BIG = 7 };

void *iconv_open(const char *to, const char *from)
{
    CHECK_STRING(to);
    CHECK_STRING(from);
    return FAILS("iconv_open") ? (void *)-1 : memprove_allocate(1, 16, 0);
}

int iconv_close(void *descriptor)
{
    if (descriptor == (void *)-1) {
        errno = EBADF;
        return -1;
    }
    memprove_free(descriptor);
    return 0;
}

static void advance(char **place, size_t *left, size_t count)
{
    *place += count;
    *left -= count;
}

static size_t fail_with(int number)
{
    errno = number;
    return SIZE_MAX;
}

size_t iconv(void *descriptor, char **input, size_t *input_left, char **output, size_t *room)
{
    if (descriptor == (void *)-1)
        return fail_with(EBADF);
    memprove_check_write(descriptor, 1);
    if (output && *output) {
        size_t count = GUESSED_IN(0, *room);
        memprove_fill_approximate(*output, count, NARROW, 0);
        advance(output, room, count);
    }
    if (!input || !*input)
        return output && *output && memprove_guess(1) ? fail_with(E2BIG) : 0;
    memprove_check_read(*input, *input_left);
    size_t taken = GUESSED_IN(0, *input_left);
    advance(input, input_left, taken);
    if (*input_left == 0)
        return GUESSED_IN(0, taken);
    return fail_with(memprove_guess(1) ? E2BIG : memprove_guess(1) ? EILSEQ : EINVAL);
}
