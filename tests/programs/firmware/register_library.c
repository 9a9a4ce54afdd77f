/* A caller names the peripheral by its address, and what is read from it is an input.
 * flags: --target=thumbv7m-none-eabi
 * condition: device registers
 */
#define REGISTER(address) (*(volatile unsigned *)(address))

int channel_gain(unsigned converter)
{
    static const char gains[8] = {1, 2, 4, 8};
    REGISTER(converter + 8) |= 1;
#ifdef BUG
    return gains[REGISTER(converter + 4) & 15]; /* expect(BUG): out-of-bounds */
#endif
    return gains[REGISTER(converter + 4) & 7];
}
