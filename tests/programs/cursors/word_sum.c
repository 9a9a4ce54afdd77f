/* A checksum steps to a word's border, takes whole blocks of words, and looks them up in a table
 * with too many cells for a case each. */
#include "../support/common.h"

#include <stddef.h>
#include <stdint.h>

#define FOUR(n) n, n + 3, n + 7, n + 9
#define SIXTEEN(n) FOUR(n), FOUR(n + 10), FOUR(n + 20), FOUR(n + 30)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN(n + 40), SIXTEEN(n + 80), SIXTEEN(n + 120)
#define ROW(n) {SIXTY_FOUR(n), SIXTY_FOUR(n + 200), SIXTY_FOUR(n + 400), SIXTY_FOUR(n + 600)}

static const uint32_t table[5][256] = {ROW(1), ROW(2), ROW(3), ROW(4), ROW(5)};

uint32_t sum_of(const unsigned char *data, size_t size)
{
    uint32_t sum = 0;
    if (size < 16 + 3)
        return 0;
    for (; (uintptr_t)data & 3; size--)
        sum += *data++;
    const uint32_t *words = (const uint32_t *)data;
    for (size_t blocks = size / 16; --blocks; words += 4)
        sum ^= words[UNLESS_BUG(7, 8)]; /* expect(BUG): out-of-bounds */
    return table[(sum >> 8) % 5][sum & 255];
}
