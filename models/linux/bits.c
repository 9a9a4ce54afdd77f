/* Searches in bitmaps, numbers that the kernel hands out, and helpers written in assembly. */
#include "kernel.h"

enum { WORD_BITS = 64 };

/* Exact in one word, which a proof must know. Otherwise it is any later position, which covers the
 * right one, but for a last bit that is known to be clear: IIO's masks have one for the time stamp.
 */
static size_t find(const unsigned long *map, size_t size, size_t start, unsigned long inversion)
{
    if (start >= size)
        return size;
    memprove_check_read(map, (size + WORD_BITS - 1) / WORD_BITS * sizeof *map);
    if (IS_CONSTANT(size) && size <= WORD_BITS &&
        (!memprove_is_proof() || (IS_CONSTANT(start) && IS_CONSTANT(*map)))) {
        unsigned long rest = (*map ^ inversion) >> start;
        size_t found = rest ? start + (size_t)__builtin_ctzl(rest) : size;
        return found < size ? found : size;
    }
    size_t found = (size_t)memprove_approximate(32);
    memprove_assume(found >= start);
    memprove_assume(found <= size);
    if (IS_CONSTANT(size) && size <= WORD_BITS && !inversion &&
        memprove_is_known(*map < 1UL << (size - 1))) {
        if (found == size)
            return size;
        memprove_assume(found < size - 1);
    }
    return found;
}

size_t _find_next_bit(const unsigned long *map, size_t size, size_t start)
{
    return find(map, size, start, 0);
}

size_t _find_next_zero_bit(const unsigned long *map, size_t size, size_t start)
{
    return find(map, size, start, ~0UL);
}

size_t _find_first_bit(const unsigned long *map, size_t size)
{
    return find(map, size, 0, 0);
}

size_t _find_first_zero_bit(const unsigned long *map, size_t size)
{
    return find(map, size, 0, ~0UL);
}

#define BITMAP_WORDS(first, count) (((size_t)(first) + (count) + WORD_BITS - 1) / WORD_BITS)

/* Exact within the first word. Otherwise the words that it touches hold stand-ins. */
static void change_bits(unsigned long *map, unsigned first, unsigned count, unsigned long value)
{
    if (!count)
        return;
    if (BITMAP_WORDS(first, count) > 1) {
        memprove_fill_approximate(map + first / WORD_BITS,
                                  BITMAP_WORDS(first, count) - first / WORD_BITS, sizeof *map, 0);
        return;
    }
    unsigned long mask = ~0UL >> (WORD_BITS - count) << first;
    *map = (*map & ~mask) | (value & mask);
}

void __bitmap_set(unsigned long *map, unsigned first, unsigned count)
{
    change_bits(map, first, count, ~0UL);
}

void __bitmap_clear(unsigned long *map, unsigned first, unsigned count)
{
    change_bits(map, first, count, 0);
}

int ida_alloc_range(UNUSED void *ida, unsigned least, unsigned most)
{
    if (FAILS("ida_alloc fails"))
        return __memprove_kernel_error("ida_alloc");
    unsigned number = (unsigned)memprove_input("ida_alloc", 31, 0);
    memprove_assume(number >= least);
    memprove_assume(number <= most);
    return (int)number;
}

/* The end is not included; one that is not positive means no limit. */
int idr_alloc(void *idr, void *pointer, int least, int end)
{
    int number = ida_alloc_range(idr, (unsigned)least, end > 0 ? (unsigned)end - 1 : ~0U);
    if (number >= 0)
        memprove_escape(pointer);
    return number;
}

unsigned _bcd2bin(unsigned char digits)
{
    return (digits & 15U) + (digits >> 4U) * 10U;
}

unsigned __arch_hweight32(unsigned word)
{
    return (unsigned)__builtin_popcount(word);
}

unsigned long __arch_hweight64(unsigned long word)
{
    return (unsigned long)__builtin_popcountl(word);
}

unsigned __sw_hweight32(unsigned word) SAME_AS(__arch_hweight32);
unsigned long __sw_hweight64(unsigned long word) SAME_AS(__arch_hweight64);

unsigned long array_index_mask_nospec(unsigned long index, unsigned long size)
{
    return index < size ? ~0UL : 0;
}

#define FILLER(bits, type)                                                                         \
    void *memset##bits(void *to, type value, size_t count)                                         \
    {                                                                                              \
        memprove_fill(to, value, count, sizeof value);                                             \
        return to;                                                                                 \
    }

FILLER(16, unsigned short)
FILLER(32, unsigned)
FILLER(64, unsigned long)
