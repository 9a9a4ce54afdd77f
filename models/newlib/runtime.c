/* What the headers of newlib and picolibc turn errno and assert into, and the helpers that ARM's
 * ABI names. All lead to the models of the C library. */
#include "libc/libc.h"

int *__errno(void)
{
    return &errno;
}

NORETURN void __assert_func(const char *file, int line, const char *function, const char *condition)
{
    (void)file, (void)line, (void)function, (void)condition;
    memprove_fail("assertion", "the assertion fails");
}

NORETURN void __aeabi_assert(const char *condition, const char *file, int line)
{
    __assert_func(file, line, NULL, condition);
}

/* The numbers promise an alignment, which changes nothing here. */
#define MEMORY_HELPERS(alignment)                                                                  \
    void __aeabi_memcpy##alignment(void *to, const void *from, size_t size)                        \
    {                                                                                              \
        memprove_copy(to, from, size);                                                             \
    }                                                                                              \
    void __aeabi_memmove##alignment(void *to, const void *from, size_t size)                       \
    {                                                                                              \
        memprove_move(to, from, size);                                                             \
    }                                                                                              \
    void __aeabi_memset##alignment(void *to, size_t size, int value)                               \
    {                                                                                              \
        memprove_fill(to, (unsigned char)value, size, 1);                                          \
    }                                                                                              \
    void __aeabi_memclr##alignment(void *to, size_t size)                                          \
    {                                                                                              \
        memprove_fill(to, 0, size, 1);                                                             \
    }

MEMORY_HELPERS()
MEMORY_HELPERS(4)
MEMORY_HELPERS(8)
