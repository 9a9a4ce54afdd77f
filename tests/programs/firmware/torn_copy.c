/* An interrupt may come in the middle of a struct assignment.
 * flags: --target=thumbv7em-none-eabi
 * verdict(UNMASKED): unknown
 */
#define ENABLE (*(volatile unsigned *)0xe000e100)

static char small[2], large[8];
static struct window {
    char *bytes;
    unsigned last;
} window = {large, 7};

void DMA_IRQHandler(void)
{
    window.bytes[window.last] = 0;
    __asm__ volatile("cpsid i" ::: "memory");
}

int main(void)
{
    ENABLE = 1;
#ifndef UNMASKED
    __asm__ volatile("cpsid i" ::: "memory");
#endif
    struct window first = {small, 1};
    window = first;
}
