/* Nothing gives the size of `out`, so the proof says how much the function needs.
 * condition: 2 * length + 1 elements in `out`
 */
#include "../support/common.h"

void to_hex(char *out, const unsigned char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        out[2 * i] = "0123456789abcdef"[bytes[i] >> 4];
        out[2 * i + 1] = "0123456789abcdef"[bytes[i] & UNLESS_BUG(15, 31)]; /* expect(BUG): out-of-bounds */
    }
    out[2 * length] = 0;
}

/* slow: */
