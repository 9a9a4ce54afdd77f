/* A handler is interrupted only by one that has a more urgent priority, or that no mask stops.
 * flags: --target=thumbv7em-none-eabi
 * verdict(ANY_PRIORITY): unknown
 * verdict(NMI): unknown
 * options(NMI): --timeout 1
 */
#define ENABLE (*(volatile unsigned *)0xe000e100)
#define DISABLE (*(volatile unsigned *)0xe000e180)
#define PRIORITIES ((volatile unsigned char *)0xe000e400)
#define SWITCHES (*(volatile unsigned char *)0x40020010)

int main(void);

static char storage[8];
static volatile unsigned count;

static void reset(void)
{
    main();
}

static void store(void)
{
    DISABLE = 1;
    if (count < sizeof storage)
        storage[count] = 1; /* expect(URGENT): out-of-bounds */
}

static void fill(void)
{
    count = sizeof storage;
    DISABLE = 2;
}

__attribute__((section(".isr_vector"), used)) static void *const vectors[] = {
    [1] = reset,
    [16] = store,
#ifdef NMI
    [2] = fill,
#else
    [17] = fill,
#endif
};

int main(void)
{
#if defined URGENT
    PRIORITIES[0] = 0x80;
#elif defined ANY_PRIORITY
    PRIORITIES[0] = SWITCHES;
#else
    PRIORITIES[1] = 0x80;
#endif
    ENABLE = 3;
}
