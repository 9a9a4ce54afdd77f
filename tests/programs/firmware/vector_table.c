/* Start-up code walks the linker's sections, and a handler fills a buffer once it is enabled.
 * flags: --target=thumbv7em-none-eabi
 * examines: reset
 * examines: receive
 */
#define DATA (*(volatile unsigned *)0x40011004)
#define CLOCKS (*(volatile unsigned *)0x40023830)
#define ENABLE (*(volatile unsigned *)0xe000e100)

extern unsigned _sidata, _sdata, _edata, _sbss, _ebss, _estack;
int main(void);

static char storage[8];
static char *buffer;
static volatile unsigned count;

static void reset(void)
{
    const unsigned *from = &_sidata;
    for (unsigned *to = &_sdata; to < &_edata;)
        *to++ = *from++;
#ifdef PAST_BSS
    (&_ebss)[0] = 0; /* expect(PAST_BSS): out-of-bounds */
#endif
    for (unsigned *to = &_sbss; to < &_ebss; to++)
        *to = 0;
    main();
}

static void receive(void)
{
    unsigned at = count;
    if (at < sizeof storage) {
        buffer[at] = (char)DATA; /* expect(EARLY): null-deref */
        count = at + 1;
    }
}

__attribute__((section(".isr_vector"), used)) static void *const vectors[] = {&_estack, reset, [16 + 5] = receive};

int main(void)
{
    CLOCKS = 1;
#ifdef EARLY
    ENABLE = 1 << 5;
#endif
    buffer = storage;
    ENABLE = 1 << 5;
    for (;;) {
#ifndef RACE
        __asm__ volatile("cpsid i" ::: "memory");
#endif
        if (count < sizeof storage)
            storage[count] = 0; /* expect(RACE): out-of-bounds */
        __asm__ volatile("dsb\n\tcpsie i\n\twfi" ::: "memory");
    }
}
/* slow(RACE): */
