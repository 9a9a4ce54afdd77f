/* CBMC's built-in functions: assertions, and questions about pointers that never fault. Those whose
 * types vary from call to call are in include/cprover.h and src/front/llvm/harness/. */
#include "libc/libc.h"

void __CPROVER_assert(int condition, const char *description)
{
    if (!condition)
        memprove_fail("assertion", description);
}

void __CPROVER_precondition(int condition, const char *description)
{
    __CPROVER_assert(condition, description);
}

void __CPROVER_postcondition(int condition, const char *description)
{
    __CPROVER_assert(condition, description);
}

/* To CBMC, an arbitrary number may be the address of any object. Calling it invalid would make an
 * assumption that it is valid drop all executions, and so prove anything. */
static size_t kind_of(const void *pointer)
{
    size_t kind = memprove_inspect(pointer, MEMPROVE_KIND);
    if (kind != MEMPROVE_IS_UNKNOWN)
        return kind;
    if (pointer)
        memprove_unsupported("a __CPROVER_ function asks about a pointer that was never given an "
                             "object");
    return 0;
}

size_t __CPROVER_POINTER_OFFSET(const void *pointer)
{
    kind_of(pointer);
    return memprove_inspect(pointer, MEMPROVE_OFFSET);
}

/* The object's address serves as its number. */
size_t __CPROVER_POINTER_OBJECT(const void *pointer)
{
    return (size_t)pointer - __CPROVER_POINTER_OFFSET(pointer);
}

size_t __CPROVER_OBJECT_SIZE(const void *pointer)
{
    kind_of(pointer);
    return memprove_inspect(pointer, MEMPROVE_SIZE);
}

_Bool __CPROVER_same_object(const void *first, const void *second)
{
    return __CPROVER_POINTER_OBJECT(first) == __CPROVER_POINTER_OBJECT(second);
}

_Bool __CPROVER_pointer_in_range(const void *low, const void *pointer, const void *high)
{
    return __CPROVER_same_object(low, pointer) && __CPROVER_same_object(pointer, high) &&
           low <= pointer && pointer <= high;
}

_Bool __CPROVER_DYNAMIC_OBJECT(const void *pointer)
{
    return kind_of(pointer) & MEMPROVE_IS_HEAP;
}

_Bool __CPROVER_LIVE_OBJECT(const void *pointer)
{
    return kind_of(pointer) & MEMPROVE_IS_LIVE;
}

_Bool __CPROVER_WRITEABLE_OBJECT(const void *pointer)
{
    return kind_of(pointer) & MEMPROVE_IS_WRITABLE;
}

static _Bool has_room(const void *pointer, size_t wanted)
{
    size_t offset = memprove_inspect(pointer, MEMPROVE_OFFSET);
    size_t size = memprove_inspect(pointer, MEMPROVE_SIZE);
    return offset <= size && wanted <= size - offset;
}

_Bool __CPROVER_r_ok(const void *pointer, size_t size)
{
    return __CPROVER_LIVE_OBJECT(pointer) && has_room(pointer, size);
}

_Bool __CPROVER_w_ok(const void *pointer, size_t size)
{
    return __CPROVER_WRITEABLE_OBJECT(pointer) && has_room(pointer, size);
}

_Bool __CPROVER_rw_ok(const void *pointer, size_t size)
{
    return __CPROVER_w_ok(pointer, size);
}

void __CPROVER_havoc_slice(void *start, size_t size)
{
    memprove_fill_arbitrary(start, size);
}

void __CPROVER_havoc_object(void *pointer)
{
    if (!__CPROVER_LIVE_OBJECT(pointer))
        memprove_check_write(pointer, 1);
    memprove_fill_arbitrary((char *)pointer - __CPROVER_POINTER_OFFSET(pointer),
                            __CPROVER_OBJECT_SIZE(pointer));
}

void *__CPROVER_allocate(size_t size, _Bool is_zeroed)
{
    return is_zeroed ? memprove_allocate(size, 16, MEMPROVE_ZEROED)
                     : memprove_allocate(size, 16, 0);
}

/* Goals for coverage, notes for CBMC's traces, and what orders threads change no execution of one
 * thread. */
#define NO_EFFECT(name)                                                                            \
    void __CPROVER_##name(void)                                                                    \
    {                                                                                              \
    }

NO_EFFECT(cover)
NO_EFFECT(input)
NO_EFFECT(output)
NO_EFFECT(printf)
NO_EFFECT(atomic_begin)
NO_EFFECT(atomic_end)
NO_EFFECT(fence)
