/* Bytes that the library does not build may hold anything, so trusting them is an error. */
#include "../support/common.h"

unsigned checksum(const unsigned char *packet)
{
    unsigned char body[64];
    size_t length = UNLESS_BUG(packet[0] % 64, packet[0]);
    memcpy(body, packet + 1, length); /* expect(BUG): out-of-bounds */
    return length > 0 ? body[0] : 0;
}
