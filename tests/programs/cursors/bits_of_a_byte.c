/* A sequence's length is counted from the leading ones of its first byte, and indexes a table. */
#include <stddef.h>

#include <memprove.h>

static size_t leading_ones(unsigned char byte)
{
    size_t count = 0;
    for (; byte & 0x80; byte = (unsigned char)(byte << 1))
        count++;
    return count;
}

int main(void)
{
    static const unsigned least[] = {0x80, 0x800, 0x10000};
    size_t size = (size_t)memprove_input("size", 40, 0);
    unsigned char *text = memprove_allocate(size, 1, MEMPROVE_ARBITRARY | MEMPROVE_NEVER_LEAKS);
    unsigned total = 0;
    for (size_t i = 0; i < size; i++) {
#ifdef BUG
        if (text[i] >= 0xc0 && text[i] <= 0xf8)
#else
        if (text[i] >= 0xc0 && text[i] < 0xf8)
#endif
            total += least[leading_ones(text[i]) - 2]; /* expect(BUG): out-of-bounds */
    }
    return total == 0;
}
