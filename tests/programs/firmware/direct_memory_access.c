/* A device that has a buffer's address may have written to it.
 * flags: --target=thumbv7em-none-eabi
 * condition: no device writes
 * verdict(UNCHECKED): unknown
 * verdict(PLAIN): unknown
 */
#define ADDRESS (*(volatile unsigned *)0x40026418)
#define IS_BUSY (*(volatile unsigned *)0x40026410 & 1)

static volatile unsigned char received[4];
static unsigned char plain[4] = {0xff};
static char counts[16];

int main(void)
{
    ADDRESS = (unsigned)received;
    ADDRESS = (unsigned)plain;
    if (IS_BUSY)
        return 1;
#if defined UNCHECKED
    counts[received[0]]++;
#elif defined PLAIN
    if (plain[0] == 0xff)
        counts[plain[0]]++;
#elif defined BUG
    counts[ADDRESS % 17]++; /* expect(BUG): out-of-bounds */
#else
    counts[received[0] % 16]++;
#endif
}
