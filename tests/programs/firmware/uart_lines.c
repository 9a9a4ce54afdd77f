/* Registers are volatile accesses at fixed addresses, and give any bytes.
 * flags: --target=thumbv7em-none-eabi
 */
struct uart {
    volatile unsigned status, data;
};

#define UART ((struct uart *)0x40011000)

#ifdef BUG
enum { LAST = 16 };
#else
enum { LAST = 15 };
#endif

static void send(const char *text)
{
    while (*text)
        UART->data = (unsigned)*text++;
}

int main(void)
{
    char line[16];
    unsigned length = 0;
    for (;;) {
        while (!(UART->status & 0x20))
            __asm__ volatile("nop");
        char c = (char)UART->data;
        if (c == '\n') {
            line[length] = 0; /* expect(BUG): out-of-bounds */
            send(line);
            length = 0;
        } else if (length < LAST) {
            line[length++] = c;
        }
    }
}
/* slow(BUG): */
