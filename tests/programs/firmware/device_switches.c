/* A device raises no interrupt until the program has switched that on, so no finding needs one.
 * flags: --target=thumbv7em-none-eabi
 * verdict: unknown
 * verdict(BUG): unsafe
 */
#define DATA (*(volatile unsigned *)0x40011004)
#define CONTROL (*(volatile unsigned *)0x4001100c)

enum { IS_ON = 1 << 13, INTERRUPTS = 1 << 7 };

static const char *volatile message;

void USART1_IRQHandler(void)
{
    DATA = (unsigned)*message; /* expect(BUG): null-deref */
    __asm__ volatile("cpsid i" ::: "memory");
}

int main(void)
{
    CONTROL = IS_ON;
    __asm__ volatile("wfi");
#ifndef BUG
    message = "!";
#endif
    CONTROL |= INTERRUPTS;
}
