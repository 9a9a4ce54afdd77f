/* When a processor without an operating system takes an interrupt. The generated code offers each
 * handler between the program's steps, and tells this file what the program does to its devices.
 *
 * A proof lets a handler run as soon as anything may have enabled it. A finding needs more: that
 * the program has enabled it for certain, or has begun to wait for it. */
#include "libc/libc.h"

/* Cortex-M's registers, and the places of SysTick and the first device in its vector table. */
#define SYSTICK_CONTROL 0xe000e010
#define FIRST_ENABLE 0xe000e100
#define FIRST_DISABLE 0xe000e180
enum { SYSTICK_INTERRUPTS = 2, ENABLE_BYTES = 64, SYSTICK_VECTOR = 15, FIRST_DEVICE_VECTOR = 16 };

static char is_masked, is_in_handler, may_be_enabled, is_expected, has_enabled_device, has_systick;
static unsigned priority;
/* Of the first 64 devices. */
static unsigned long long enabled, disabled;

unsigned __memprove_interrupt_mask(void)
{
    return (unsigned)is_masked;
}

void __memprove_mask_interrupts(unsigned value)
{
    if (value & 1)
        is_masked = 1;
    else
        is_masked = 0, may_be_enabled = 1;
}

unsigned __memprove_interrupt_priority(void)
{
    return priority;
}

void __memprove_set_interrupt_priority(unsigned value)
{
    priority = value;
}

void __memprove_wait_for_interrupt(void)
{
    may_be_enabled = is_expected = 1;
}

static void __memprove_may_enable(void)
{
    may_be_enabled = 1;
}

static void __memprove_register_written(const void *place, size_t value)
{
    size_t address = (size_t)place;
    if (memprove_target(place) != MEMPROVE_NO_OBJECT)
        return;
    may_be_enabled = 1;
    if (!memprove_is_constant(address)) {
        if (address - FIRST_ENABLE < ENABLE_BYTES) {
            memprove_doubt("it is not known which interrupt is enabled");
            has_enabled_device = 1;
            enabled = ~0ULL;
        }
        return;
    }
    unsigned long long bits =
        address % ENABLE_BYTES < 8 ? (unsigned long long)value << address % 8 * 8 : 0;
    if (address == SYSTICK_CONTROL && !IS_KNOWN_TO(!(value & SYSTICK_INTERRUPTS))) {
        has_systick = 1;
    } else if (address - FIRST_ENABLE < ENABLE_BYTES) {
        has_enabled_device = 1;
        enabled |= bits;
        disabled &= ~bits;
    } else if (address - FIRST_DISABLE < ENABLE_BYTES) {
        enabled &= ~bits;
        disabled |= bits;
    }
}

static int __memprove_interrupts_may_come(void)
{
    return may_be_enabled && !is_masked && !is_in_handler;
}

static int is_enabled(int vector)
{
    unsigned device = (unsigned)(vector - FIRST_DEVICE_VECTOR);
    if (vector == SYSTICK_VECTOR)
        return has_systick;
    if (device < 64)
        return (int)(enabled >> device & 1);
    return has_enabled_device || (vector == 0 && has_systick);
}

/* `vector` is the handler's place in the table, or 0 if that is not known. With `sees_controller`,
 * the program enables its interrupts in code that memprove has. */
static int __memprove_offer_interrupt(void (*handler)(void), int vector, int is_certain,
                                      int sees_controller)
{
    int is_gated = sees_controller && (!vector || vector >= SYSTICK_VECTOR);
    if ((is_gated && !is_enabled(vector)) || !memprove_input("an interrupt comes", 1, 0))
        return 0;
    if (!is_certain)
        memprove_doubt("it needs a function to be called by the processor, which may never do so");
    else if (priority || (!vector && disabled))
        memprove_doubt("it needs an interrupt that may be masked at that moment");
    else if (!is_expected && !(is_gated && vector))
        memprove_doubt("it needs an interrupt that may not be enabled yet");
    memprove_note_assumption(
        "interrupt handlers do not interrupt each other, or library functions");
    memprove_note_step("an interrupt comes");
    is_in_handler = 1;
    handler();
    is_in_handler = 0;
    return 1;
}

/* The memory between two symbols of the linker, in whole words. */
static void *__memprove_section(size_t size)
{
    void *start = memprove_allocate(size, 8, MEMPROVE_NOT_FREEABLE);
    memprove_fill_approximate(start, size, 1, 0);
    return start;
}

static size_t __memprove_section_size(int is_any)
{
    enum { WORD = 4, MOST_WORDS = 1 << 18 };
    return WORD * (is_any ? INPUT_BETWEEN("words in the section", 1, MOST_WORDS)
                          : GUESSED_IN(0, MOST_WORDS));
}

static size_t __memprove_transfer_size(void)
{
    return __memprove_approximate_between(1, 1 << 20);
}

/* Links all that the generated code calls. */
void *const __memprove_firmware[] = {__memprove_wait_for_interrupt, __memprove_may_enable,
                                     __memprove_register_written,   __memprove_interrupts_may_come,
                                     __memprove_offer_interrupt,    __memprove_section,
                                     __memprove_section_size,       __memprove_transfer_size};
