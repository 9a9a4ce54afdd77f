/* memprove's primitives on real memory, so that the models can run natively. Inputs and stand-ins
 * are 0, and each stand-in is counted, since a result that rests on one cannot be compared. */
#include "compare.h"
#include "memprove.h"

#include <malloc.h>

native_state native;

void *memprove_allocate(size_t size, size_t alignment, int flags)
{
    /* A block that stands for an endless one gets only a few short texts here. */
    size = size > 1 << 30 ? 256 : size;
    return memset(memalign(alignment, size), flags & MEMPROVE_ZEROED ? 0 : 0xa5, size);
}

int memprove_allocation_fails(void)
{
    return 0;
}

void memprove_free(void *block)
{
    free(block);
}

size_t memprove_block_size(const void *block)
{
    return malloc_usable_size((void *)block);
}

void memprove_move(void *to, const void *from, size_t size)
{
    if (size > 0)
        memmove(to, from, size);
}

void memprove_check_disjoint(const void *first, size_t first_size, const void *second,
                             size_t second_size)
{
    const char *a = first, *b = second;
    if (first_size > 0 && second_size > 0 && a < b + second_size && b < a + first_size)
        memprove_fail("overlap", "two ranges share a byte");
}

void memprove_copy(void *to, const void *from, size_t size)
{
    if (to != from)
        memprove_check_disjoint(to, size, from, size);
    memprove_move(to, from, size);
}

void memprove_fill(void *to, unsigned long long value, size_t count, int element_size)
{
    for (size_t i = 0; i < count; i++)
        memcpy((char *)to + i * element_size, &value, element_size);
}

void memprove_fill_nonzero(void *to, size_t count, int element_size)
{
    native.stand_ins += count > 0;
    memprove_fill(to, '?', count, element_size);
}

void memprove_fill_arbitrary(void *to, size_t size)
{
    memprove_fill_nonzero(to, size, 1);
}

void memprove_fill_approximate(void *to, size_t count, int element_size, int is_nonzero)
{
    (void)is_nonzero;
    memprove_fill_nonzero(to, count, element_size);
}

void memprove_limit(void *start, size_t count, int element_size, unsigned low, unsigned high)
{
    (void)high;
    memprove_fill(start, low, count, element_size);
}

void memprove_check_read(const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        (void)((const volatile char *)from)[i];
}

void memprove_check_write(void *to, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((volatile char *)to)[i] += 0;
}

/* Sometimes stops early, as the contract allows. */
size_t memprove_skip_nonzero(const void *string, size_t limit, int element_size)
{
    size_t count = 0;
    while (count < limit && below(16) != 0 &&
           (element_size == 1 ? ((const char *)string)[count] : ((const wchar_t *)string)[count]))
        count++;
    return count;
}

long long memprove_approximate(int bits)
{
    native.stand_ins++;
    (void)bits;
    return 0;
}

long long memprove_guess(int bits)
{
    return memprove_approximate(bits);
}

void memprove_doubt(const char *reason)
{
    (void)reason;
    native.stand_ins++;
}

long long memprove_input(const char *name, int bits, int is_signed)
{
    (void)name, (void)is_signed;
    return memprove_approximate(bits);
}

int memprove_is_constant(long long value)
{
    (void)value;
    return !native.denies_constants || below(4) != 0;
}

int memprove_is_known(int condition)
{
    return condition && memprove_is_constant(condition);
}

int memprove_may_copy(void)
{
    return 0;
}

int memprove_is_proof(void)
{
    return 0;
}

void memprove_check_initialised(long long value)
{
    (void)value;
}

int memprove_target(const void *pointer)
{
    return pointer ? MEMPROVE_OWN_OBJECT : MEMPROVE_NO_OBJECT;
}

/* Each pointer counts as the start of an object. */
size_t memprove_inspect(const void *pointer, int question)
{
    (void)pointer, (void)question;
    return 0;
}

void memprove_restrict(void *block, int kind)
{
    if (!(kind & MEMPROVE_IS_LIVE))
        free(block);
}

void memprove_note_assumption(const char *sentence)
{
    (void)sentence;
}

void memprove_note_condition(const char *sentence)
{
    (void)sentence;
}

/* Only an input, which is not chosen to fit here, may break an assumption. */
void memprove_assume(int condition)
{
    if (!condition && native.stand_ins == 0)
        memprove_fail("assumption", "a real execution is dropped");
}

void memprove_fail(const char *kind, const char *message)
{
    printf("%s: %s\n", kind, message);
    exit(1);
}

void memprove_unsupported(const char *reason)
{
    memprove_fail("unsupported", reason);
}
