/* When a processor without an operating system takes an interrupt. The generated code offers each
 * handler between the program's steps, and tells this file what the program does to its devices.
 *
 * A proof lets a handler run as soon as anything may have enabled it. A finding needs more: that
 * the program has enabled it for certain, or has begun to wait for it, and that its device is
 * switched on. Likewise, a proof lets one handler interrupt another unless priorities forbid it,
 * and a finding needs priorities that allow it. */
#include "libc/libc.h"

/* Cortex-M's registers, and the places of SysTick and the first device in its vector table. */
#define SYSTICK_CONTROL 0xe000e010
#define FIRST_ENABLE 0xe000e100
#define FIRST_DISABLE 0xe000e180
#define FIRST_DEVICE_PRIORITY 0xe000e400
#define PRIORITY_GROUPING 0xe000ed0c
#define FIRST_CORE_PRIORITY 0xe000ed18
enum { SYSTICK_INTERRUPTS = 2, ENABLE_BYTES = 64, SYSTICK_VECTOR = 15, FIRST_DEVICE_VECTOR = 16 };
enum { NMI_VECTOR = 2, FIRST_RANKED_VECTOR = 4, VECTORS = 256, DEEPEST_IN_PROOF = 4 };
/* Every chip has the upper two bits of a priority. */
enum { OPTIONAL_PRIORITY_BITS = 6 };

/* Other processors mask interrupts while a handler runs, unless it lets them in again. */
#if defined __ARM_ARCH_PROFILE && __ARM_ARCH_PROFILE == 'M'
enum { IS_CORTEX_M = 1 };
#else
enum { IS_CORTEX_M = 0 };
#endif

typedef enum certainty { NEVER, PERHAPS, SURELY } certainty;

/* The innermost handler that is running. */
typedef struct activity {
    unsigned long long marks; /* a bit each for it and for those that it has interrupted */
    int vector;
    int depth;
    char has_unmasked;
    /* An interrupt before its first step that matters, or after its last, is like one outside it.
     */
    char has_stepped;
} activity;

static char is_masked, may_be_enabled, is_expected, has_enabled_device, has_systick;
static unsigned priority;
/* Of the first 64 devices. */
static unsigned long long enabled, disabled;
/* See src/env/firmware/switches.h. */
static unsigned long long switches;
static activity running;
static unsigned char priorities[VECTORS + sizeof(size_t)];
static char has_priorities, has_unknown_priorities, has_groups;

unsigned __memprove_interrupt_mask(void)
{
    return (unsigned)is_masked;
}

void __memprove_mask_interrupts(unsigned value)
{
    if (value & 1) {
        is_masked = 1;
        return;
    }
    is_masked = 0;
    may_be_enabled = 1;
    running.has_unmasked = (char)(!IS_CORTEX_M && running.depth);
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

static void __memprove_outside_called(void)
{
    may_be_enabled = has_priorities = has_unknown_priorities = 1;
}

static void __memprove_move_switches(unsigned long long on, unsigned long long off)
{
    if (!memprove_is_proof())
        switches = (switches & ~off) | on;
}

static void set_priorities(size_t vector, size_t value, int size)
{
    has_priorities = 1;
    if (memprove_is_constant(value) && !IS_BIG_ENDIAN)
        memprove_copy(priorities + vector, &value, SMALLER((size_t)size, sizeof value));
    else
        has_unknown_priorities = 1;
}

static void __memprove_register_written(const void *place, size_t value, int size)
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
        } else if (IN_RANGE(address, FIRST_DEVICE_PRIORITY,
                            FIRST_CORE_PRIORITY + SYSTICK_VECTOR - FIRST_RANKED_VECTOR)) {
            has_priorities = has_unknown_priorities = 1;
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
    } else if (address - FIRST_DEVICE_PRIORITY < VECTORS - FIRST_DEVICE_VECTOR) {
        set_priorities(FIRST_DEVICE_VECTOR + address - FIRST_DEVICE_PRIORITY, value, size);
    } else if (address - FIRST_CORE_PRIORITY < FIRST_DEVICE_VECTOR - FIRST_RANKED_VECTOR) {
        set_priorities(FIRST_RANKED_VECTOR + address - FIRST_CORE_PRIORITY, value, size);
    } else if (address == PRIORITY_GROUPING) {
        has_groups = 1;
    }
}

static void __memprove_interrupt_point(void (*take_interrupts)(void), int is_before_step,
                                       int has_unmaskable)
{
    int is_open = is_before_step ? running.has_stepped && (has_priorities || running.has_unmasked)
                                 : !running.depth;
    int may_be_nmi = has_unmaskable && (is_before_step ? running.has_stepped : !running.depth);
    if (may_be_enabled && ((is_open && !is_masked) || may_be_nmi))
        take_interrupts();
    if (is_before_step && running.depth)
        running.has_stepped = 1;
}

static certainty is_more_urgent(int vector)
{
    if (!has_priorities || running.vector == NMI_VECTOR)
        return NEVER;
    if (has_unknown_priorities || !vector || !running.vector || vector >= VECTORS ||
        running.vector >= VECTORS)
        return PERHAPS;
    unsigned own = priorities[vector], other = priorities[running.vector];
    if (own >= other)
        return NEVER;
    return own >> OPTIONAL_PRIORITY_BITS < other >> OPTIONAL_PRIORITY_BITS && !has_groups ? SURELY
                                                                                          : PERHAPS;
}

static certainty is_let_in(int vector, unsigned long long mark)
{
    if (is_masked && vector != NMI_VECTOR)
        return NEVER;
    if (running.has_unmasked)
        return PERHAPS;
    if (running.marks & mark)
        return NEVER;
    return !running.depth || vector == NMI_VECTOR ? SURELY : is_more_urgent(vector);
}

static void run_handler(void (*handler)(void), int vector, unsigned long long mark)
{
    activity outer = running;
    if (outer.depth >= DEEPEST_IN_PROOF && memprove_is_proof())
        memprove_unsupported("interrupts may nest more than four deep");
    running = (activity){outer.marks | mark, vector, outer.depth + 1, 0, 0};
    memprove_note_step("an interrupt comes");
    handler();
    running = outer;
    if (!IS_CORTEX_M && vector != NMI_VECTOR)
        is_masked = 0;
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
 * the program enables its interrupts in code that memprove has. `mark` is a bit of the handler's
 * own, or 0 if it may interrupt itself. */
static int __memprove_offer_interrupt(void (*handler)(void), int vector, int is_certain,
                                      int sees_controller, unsigned long long mark,
                                      unsigned long long needed_switches)
{
    int is_gated = sees_controller && (!vector || vector >= SYSTICK_VECTOR);
    certainty entry = is_let_in(vector, mark);
    if (entry == NEVER || (is_gated && !is_enabled(vector)) ||
        !memprove_input("an interrupt comes", 1, 0))
        return 0;
    if (!is_certain || vector == NMI_VECTOR)
        memprove_doubt("it needs a function to be called by the processor, which may never do so");
    else if (entry == PERHAPS)
        memprove_doubt("it needs one handler to interrupt another, which priorities may forbid");
    else if (priority || (!vector && disabled))
        memprove_doubt("it needs an interrupt that may be masked at that moment");
    else if (!is_expected && !(is_gated && vector))
        memprove_doubt("it needs an interrupt that may not be enabled yet");
    else if (needed_switches & ~switches)
        memprove_doubt("it needs an interrupt that may be switched off in its device");
    run_handler(handler, vector, mark);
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
void *const __memprove_firmware[] = {
    __memprove_wait_for_interrupt, __memprove_may_enable,      __memprove_register_written,
    __memprove_interrupt_point,    __memprove_outside_called,  __memprove_move_switches,
    __memprove_offer_interrupt,    __memprove_section,         __memprove_section_size,
    __memprove_transfer_size,      (void *)__memprove_watching};
