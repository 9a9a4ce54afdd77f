/* A long long is aligned to 8 among ARM's variable arguments, and a long has only 4 bytes.
 * flags: -ffreestanding --target=arm-none-eabi -mcpu=cortex-m3
 */
#include "support/bare.h"

int main(void)
{
    char line[16];
    unsigned long stamp;
    check(sprintf(line, "%d %lld %s", 1, 1LL << 33, "ok") == 15);
#ifdef BUG
    memcpy(&stamp, line, 8); /* expect(BUG): out-of-bounds */
#endif
    memcpy(&stamp, line, sizeof stamp);
}
