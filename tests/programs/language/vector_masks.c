/* A mask selects the lanes that are stored, and the signs of lanes make a mask. */
#include "../support/common.h"

#include <emmintrin.h>

int main(void)
{
    char line[16] = "key=value", key[UNLESS_BUG(4, 3)];
    __m128i bytes = _mm_loadu_si128((const __m128i *)line);
    __m128i is_sign = _mm_cmpeq_epi8(bytes, _mm_set1_epi8('='));
    assert(_mm_movemask_epi8(is_sign) == 1 << 3);
    assert(_mm_movemask_pd(_mm_set_pd(-1, 1)) == 2);
    _mm_maskmoveu_si128(_mm_setzero_si128(), is_sign, key); /* expect(BUG): out-of-bounds */
    assert(key[3] == 0);
    while (input()) {
        int mask = _mm_movemask_epi8(_mm_set_epi32(input(), input(), input(), input()));
#ifndef NO_MATCH
        if (mask)
#endif
            line[__builtin_ctz(mask)] = 0; /* expect(NO_MATCH): out-of-bounds */
    }
}
