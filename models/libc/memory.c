/* The functions on ranges of bytes and of wide characters. */
#include "character_search.h"

void *memcpy(void *to, const void *from, size_t size)
{
    memprove_copy(to, from, size);
    return to;
}

void *mempcpy(void *to, const void *from, size_t size)
{
    memprove_copy(to, from, size);
    return (char *)to + size;
}

void *memmove(void *to, const void *from, size_t size)
{
    memprove_move(to, from, size);
    return to;
}

void bcopy(const void *from, void *to, size_t size)
{
    memprove_move(to, from, size);
}

void *memset(void *to, int value, size_t size)
{
    memprove_fill(to, (unsigned char)value, size, 1);
    return to;
}

void bzero(void *to, size_t size)
{
    memprove_fill(to, 0, size, 1);
}

void explicit_bzero(void *to, size_t size)
{
    memprove_fill(to, 0, size, 1);
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count)
{
    memprove_copy(to, from, count * WIDE);
    return to;
}

wchar_t *wmempcpy(wchar_t *to, const wchar_t *from, size_t count)
{
    memprove_copy(to, from, count * WIDE);
    return to + count;
}

wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count)
{
    memprove_move(to, from, count * WIDE);
    return to;
}

wchar_t *wmemset(wchar_t *to, wchar_t value, size_t count)
{
    __memprove_fill(to, value, count, WIDE);
    return to;
}

typedef struct range_pair {
    const void *first, *second;
    int unit;
} range_pair;

static int differs_at(const void *context, size_t index)
{
    const range_pair *pair = context;
    return CHARACTER(pair->first, index, pair->unit) != CHARACTER(pair->second, index, pair->unit);
}

/* Both ranges must be whole, even if they differ early: the library reads them in words. */
static int compare_ranges(const void *first, const void *second, size_t count, int unit)
{
    memprove_check_read(first, count * unit);
    memprove_check_read(second, count * unit);
    range_pair pair = {first, second, unit};
    if (memprove_is_proof() && !__memprove_is_known(count, differs_at, &pair))
        return (int)memprove_approximate(32);
    size_t index = __memprove_first(count, differs_at, &pair);
    if (index >= count)
        return 0;
    int a = CHARACTER(first, index, unit), b = CHARACTER(second, index, unit);
    return unit == NARROW ? a - b : (a > b) - (a < b);
}

int memcmp(const void *first, const void *second, size_t size)
{
    return compare_ranges(first, second, size, NARROW);
}

int bcmp(const void *first, const void *second, size_t size)
{
    return compare_ranges(first, second, size, NARROW);
}

int wmemcmp(const wchar_t *first, const wchar_t *second, size_t count)
{
    return compare_ranges(first, second, count, WIDE);
}

static int matches_before(const void *context, size_t distance)
{
    const character_search *search = context;
    return *((const unsigned char *)search->start - 1 - distance) == search->wanted;
}

/* Reads only up to the match, so the count may exceed the object. */
static void *find_character(const void *start, int wanted, size_t count, int unit)
{
    character_search search = {start, wanted, unit};
    size_t index = __memprove_first(count, matches_at, &search);
    return index < count ? ADVANCED(start, index, unit) : NULL;
}

void *memchr(const void *start, int wanted, size_t size)
{
    return find_character(start, (unsigned char)wanted, size, NARROW);
}

void *rawmemchr(const void *start, int wanted)
{
    return find_character(start, (unsigned char)wanted, SIZE_MAX, NARROW);
}

wchar_t *wmemchr(const wchar_t *start, wchar_t wanted, size_t count)
{
    return find_character(start, wanted, count, WIDE);
}

void *memrchr(const void *start, int wanted, size_t size)
{
    character_search search = {(const char *)start + size, (unsigned char)wanted, NARROW};
    size_t distance = __memprove_first(size, matches_before, &search);
    return distance < size ? (char *)start + (size - 1 - distance) : NULL;
}

void *memccpy(void *to, const void *from, int last, size_t size)
{
    const char *found = find_character(from, (unsigned char)last, size, NARROW);
    size_t count = found ? (size_t)(found - (const char *)from) + 1 : size;
    memprove_copy(to, from, count);
    return found ? (char *)to + count : NULL;
}

typedef struct byte_copy {
    char *to;
    const char *from;
} byte_copy;

static int swap_pair(const void *context, size_t index)
{
    const byte_copy *copy = context;
    char first = copy->from[2 * index];
    copy->to[2 * index] = copy->from[2 * index + 1];
    copy->to[2 * index + 1] = first;
    return 0;
}

void swab(const void *from, void *to, ssize_t size)
{
    if (size > 1)
        __memprove_first((size_t)size / 2, swap_pair, &(byte_copy){to, from});
}

ALSO_NAMED(mempcpy, __mempcpy);
ALSO_NAMED(rawmemchr, __rawmemchr);
ALSO_NAMED(memcmp, __memcmpeq);
ALSO_NAMED(memset, memset_explicit);
