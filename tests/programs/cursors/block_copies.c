/* A decoder copies in blocks of 8, and so needs a margin behind each range. Its reader returns -1
 * or a length, and a short table moves its source. */
#include "../support/common.h"

#include <memprove.h>

static long read_length(const unsigned char **at, const unsigned char *limit, int checks_first)
{
    if (checks_first && *at >= limit)
        return -1;
    long length = 0;
    for (unsigned char part = 255; part == 255; length += part) {
        part = *(*at)++;
        if (*at > limit)
            return -1;
    }
    return length;
}

static void clear_blocks(char *to, const char *end)
{
    do {
        memset(to, 1, 8); /* expect(BUG): out-of-bounds */
        to += 8;
    } while (to < end);
}

static void decode(const unsigned char *in, const unsigned char *in_end, char *out, char *out_end)
{
    static const int back[] = {0, 1, 1, 2};
    const char *start = out;
    while (in_end - in >= 4 && out_end - out >= 32) {
        clear_blocks(out, out + 4);
        long first = read_length(&in, in_end - 3, 1);
        long second = first == -1 ? -1 : read_length(&in, in_end - 1, 0);
        if (second == -1 || first + second > out_end - out - UNLESS_BUG(8, 0))
            return;
        clear_blocks(out, out + first + second);
        out += first + second;
        int step = *in++ & 3;
        if (step <= out - start)
            out -= back[step];
    }
}

int main(void)
{
    size_t sizes[] = {(size_t)input_between(1, 1 << 30), (size_t)input_between(1, 1 << 30)};
    unsigned char *in = allocate(sizes[0]);
    char *out = allocate(sizes[1]);
    memprove_fill_arbitrary(in, sizes[0]);
    decode(in, in + sizes[0], out, out + sizes[1]);
    free(in);
    free(out);
}
