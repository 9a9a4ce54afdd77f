/* The functions with which a harness for KLEE makes inputs and reports errors. klee_assume is not
 * here: the front end turns it into memprove_assume at the call. */
#include "libc/libc.h"

/* An object of a number's size is listed as a number under its name, which reads best. */
void klee_make_symbolic(void *start, size_t size, const char *name)
{
    if (size != 1 && size != 2 && size != 4 && size != 8) {
        memprove_fill_arbitrary(start, size);
        return;
    }
    long long value = memprove_input(name, 8 * (int)size, size > 1);
    memprove_copy(start, &value, size);
}

int klee_int(const char *name)
{
    return (int)memprove_input(name, 32, 1);
}

/* Unlike a bound on a stand-in, this restricts the executions. */
static void keep_only(int condition)
{
    if (!condition)
        memprove_abort();
}

int klee_range(int begin, int end, const char *name)
{
    if (begin >= end)
        memprove_fail("assertion", "klee_range is given an empty range");
    int value = klee_int(name);
    keep_only((value >= begin) & (value < end));
    return value;
}

size_t klee_choose(size_t count)
{
    size_t value = (size_t)memprove_input("klee_choose", LONG_BITS, 0);
    keep_only(value < count);
    return value;
}

void klee_assert(int condition)
{
    if (!condition)
        memprove_fail("assertion", "the assertion fails");
}

NORETURN void __klee_assert_fail(void)
{
    memprove_fail("assertion", "the assertion fails");
}

NORETURN void klee_assert_fail(void)
{
    __klee_assert_fail();
}

NORETURN void klee_abort(void)
{
    memprove_fail("assertion", "klee_abort is called");
}

NORETURN void klee_report_error(const char *file, int line, const char *message)
{
    (void)file, (void)line;
    memprove_fail("assertion", message);
}

NORETURN void klee_silent_exit(void)
{
    memprove_abort();
}

void klee_check_memory_access(const void *start, size_t size)
{
    memprove_check_read(start, size);
}

size_t klee_get_obj_size(void *start)
{
    memprove_check_read(start, 1);
    return memprove_inspect(start, MEMPROVE_SIZE);
}

void klee_mark_global(void *start)
{
    memprove_escape(start);
}

int klee_get_errno(void)
{
    return errno;
}

/* Both answers depend on how the harness is run. */

unsigned klee_is_symbolic(void)
{
    return (unsigned)memprove_guess(1);
}

unsigned klee_is_replay(void)
{
    return (unsigned)memprove_guess(1);
}

/* KLEE picks one of the value's cases; here all of them go on. */
#define GET_VALUE(suffix, type)                                                                    \
    type klee_get_value##suffix(type value)                                                        \
    {                                                                                              \
        return value;                                                                              \
    }

GET_VALUE(_i32, int)
GET_VALUE(_i64, long long)
GET_VALUE(l, long)
GET_VALUE(ll, long long)
GET_VALUE(f, float)
GET_VALUE(d, double)

/* What only steers KLEE's search, or prints, changes no execution. */
#define NO_EFFECT(name)                                                                            \
    void klee_##name(void)                                                                         \
    {                                                                                              \
    }

NO_EFFECT(prefer_cex)
NO_EFFECT(posix_prefer_cex)
NO_EFFECT(set_forking)
NO_EFFECT(open_merge)
NO_EFFECT(close_merge)
NO_EFFECT(stack_trace)
NO_EFFECT(print_expr)
NO_EFFECT(print_range)
NO_EFFECT(warning)
NO_EFFECT(warning_once)
