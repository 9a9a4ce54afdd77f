/* Each way in which a number or a second pointer gives a buffer its size. */
#include "../support/common.h"

int count_after(const int *values, size_t count)
{
    int sum = 0;
    for (size_t i = 0; i < count + UNLESS_BUG(0, 1); i++)
        sum ^= values[i]; /* expect(BUG): out-of-bounds */
    return sum;
}

void count_before(unsigned how_many, short *cells)
{
    for (unsigned i = 0; i < how_many; i++)
        cells[i + UNLESS_BUG(0, 1)] = 0; /* expect(BUG): out-of-bounds */
}

void shared_count(char *to, const char *from, size_t n)
{
    for (size_t i = 0; i < n; i++)
        to[i + UNLESS_BUG(0, 1)] = from[i]; /* expect(BUG): out-of-bounds */
}

int count_by_pointer(char *out, size_t *out_size)
{
    if (*out_size < UNLESS_BUG(3, 2))
        return -1;
    memcpy(out, "ok", 3); /* expect(BUG): out-of-bounds */
    *out_size = 2;
    return 0;
}

void two_buffers(const char *source, char *target, int source_size, int target_capacity)
{
    int room = UNLESS_BUG(target_capacity, source_size);
    for (int i = 0; i < target_capacity && UNLESS_BUG(0, 1); i++)
        target[i] = 0;
    memcpy(target, source, source_size < room ? source_size : room); /* expect(BUG): out-of-bounds */
}

int range(const char *begin, const char *end)
{
    while (begin < end && *begin == ' ')
        begin++;
    return UNLESS_BUG(begin < end, 1) && *begin == '#'; /* expect(BUG): out-of-bounds */
}

int declared(const unsigned char key[static 4])
{
    return key[UNLESS_BUG(3, 4)]; /* expect(BUG): out-of-bounds */
}

int string(const char *text)
{
    while (*text && *text != '\\')
        text++;
    return UNLESS_BUG(*text, 1) ? text[1] : 0; /* expect(BUG): out-of-bounds */
}

int fixed_offsets(const char *packet, size_t size)
{
    return size >= UNLESS_BUG(3, 2) && packet[0] == 'a' && packet[2]; /* expect(BUG): out-of-bounds */
}
/* slow(BUG): */
