/* The functions by which verification tasks ask for inputs and state their properties: SV-COMP's,
 * Predator's, and on-demand memory. */
#include "libc/libc.h"

size_t __memprove_between(size_t value, size_t low, size_t high)
{
    memprove_assume(value >= low);
    memprove_assume(value <= high);
    return value;
}

size_t __memprove_approximate_between(size_t low, size_t high)
{
    return __memprove_between((size_t)memprove_approximate(LONG_BITS - 1), low, high);
}

static double double_from_bits(long long bits)
{
    union {
        long long bits;
        double value;
    } both = {bits};
    return both.value;
}

double __memprove_approximate_double(void)
{
    return double_from_bits(memprove_approximate(64));
}

#define NONDET(name, type)                                                                         \
    type __VERIFIER_nondet_##name(void)                                                            \
    {                                                                                              \
        return (type)memprove_input("__VERIFIER_nondet_" #name, 8 * sizeof(type), (type) - 1 < 0); \
    }

NONDET(char, char)
NONDET(schar, signed char)
NONDET(uchar, unsigned char)
NONDET(unsigned_char, unsigned char)
NONDET(short, short)
NONDET(ushort, unsigned short)
NONDET(int, int)
NONDET(uint, unsigned)
NONDET(unsigned, unsigned)
NONDET(unsigned_int, unsigned)
NONDET(long, long)
NONDET(ulong, unsigned long)
NONDET(longlong, long long)
NONDET(ulonglong, unsigned long long)
NONDET(size_t, size_t)
NONDET(loff_t, long long)
NONDET(sector_t, unsigned long long)
NONDET(u8, unsigned char)
NONDET(u16, unsigned short)
NONDET(u32, unsigned)
NONDET(u64, unsigned long long)

_Bool __VERIFIER_nondet_bool(void)
{
    return memprove_input("__VERIFIER_nondet_bool", 1, 0);
}

double __VERIFIER_nondet_double(void)
{
    return double_from_bits(memprove_input("__VERIFIER_nondet_double", 64, 0));
}

float __VERIFIER_nondet_float(void)
{
    union {
        unsigned bits;
        float value;
    } both = {(unsigned)memprove_input("__VERIFIER_nondet_float", 32, 0)};
    return both.value;
}

/* Any bit pattern, so it points to no object. */
void *__VERIFIER_nondet_pointer(void)
{
    return (void *)(size_t)memprove_input("__VERIFIER_nondet_pointer", LONG_BITS, 0);
}

void __VERIFIER_nondet_memory(void *start, size_t size)
{
    memprove_fill_arbitrary(start, size);
}

void __VERIFIER_assume(int condition)
{
    memprove_assume(condition);
}

NORETURN void reach_error(void)
{
    memprove_fail("assertion", "reach_error is called");
}

NORETURN void __VERIFIER_error(void)
{
    memprove_fail("assertion", "__VERIFIER_error is called");
}

void __VERIFIER_assert(int condition)
{
    if (!condition)
        memprove_fail("assertion", "the assertion fails");
}

void __VERIFIER_plot(const char *name, ...)
{
    memprove_plot(name);
}

void ___sl_plot(const char *name, ...)
{
    memprove_plot(name);
}

NORETURN void ___sl_error(const char *message)
{
    (void)message;
    memprove_fail("assertion", "___sl_error is called");
}

int ___sl_get_nondet_int(void)
{
    return (int)memprove_input("___sl_get_nondet_int", 32, 1);
}

void *ext_allocation(void)
{
    return memprove_on_demand();
}
