/* Measuring and copying strings, narrow and wide. None of this loops over characters: a length is
 * one term, and a copy is one range. */
#include "libc.h"

size_t __memprove_known_length(const void *string, size_t limit, int unit)
{
    return unit == NARROW ? memprove_skip_nonzero(string, limit, NARROW)
                          : memprove_skip_nonzero(string, limit, WIDE);
}

size_t __memprove_length(const void *string, size_t limit, int unit)
{
    size_t length = __memprove_known_length(string, limit, unit);
    if ((limit != SIZE_MAX && length == limit) || CHARACTER(string, length, unit) == 0)
        return length;
    do {
        length++;
        length += __memprove_known_length(ADVANCED(string, length, unit),
                                          limit == SIZE_MAX ? limit : limit - length, unit);
    } while ((limit == SIZE_MAX || length < limit) && CHARACTER(string, length, unit) != 0);
    return length;
}

void __memprove_fill(void *to, int character, size_t count, int unit)
{
    if (unit == NARROW)
        memprove_fill(to, (unsigned char)character, count, NARROW);
    else
        memprove_fill(to, (unsigned)character, count, WIDE);
}

void __memprove_fill_nonzero(void *to, size_t count, int unit)
{
    if (unit == NARROW)
        memprove_fill_nonzero(to, count, NARROW);
    else
        memprove_fill_nonzero(to, count, WIDE);
}

char *__memprove_library_string(size_t length)
{
    char *string = memprove_allocate(length + 1, 1, MEMPROVE_NOT_FREEABLE);
    memprove_fill_nonzero(string, length, NARROW);
    string[length] = 0;
    return string;
}

void __memprove_fill_stand_ins(void *to, size_t count, int unit)
{
    if (unit == NARROW)
        memprove_fill_approximate(to, count, NARROW, 1);
    else
        memprove_fill_approximate(to, count, WIDE, 1);
}

char *__memprove_stand_in_string(size_t length)
{
    char *string = memprove_allocate(length + 1, 1, MEMPROVE_NOT_FREEABLE);
    memprove_fill_approximate(string, length, NARROW, 1);
    string[length] = 0;
    return string;
}

char *__memprove_kept_copy(const char *text, size_t length)
{
    char *copy = memprove_allocate(length + 1, 1, MEMPROVE_NOT_FREEABLE);
    memprove_copy(copy, text, length);
    copy[length] = 0;
    return copy;
}

/* The three copying functions return the end of what they wrote, before any terminator. */

static void *copy(void *to, const void *from, int unit)
{
    size_t length = __memprove_length(from, SIZE_MAX, unit);
    memprove_check_disjoint(to, (length + 1) * unit, from, (length + 1) * unit);
    memprove_move(to, from, (length + 1) * unit);
    return ADVANCED(to, length, unit);
}

static void *copy_padded(void *to, const void *from, size_t count, int unit)
{
    size_t length = __memprove_length(from, count, unit);
    memprove_check_write(to, count * unit);
    memprove_check_disjoint(to, count * unit, from, (length + (length < count)) * unit);
    memprove_move(to, from, length * unit);
    __memprove_fill(ADVANCED(to, length, unit), 0, count - length, unit);
    return ADVANCED(to, length, unit);
}

static void *copy_terminated(void *to, const void *from, size_t length, int unit)
{
    memprove_move(to, from, length * unit);
    SET_CHARACTER(to, length, unit, 0);
    return ADVANCED(to, length, unit);
}

static void *append(void *to, const void *from, size_t limit, int unit)
{
    size_t kept = __memprove_length(to, SIZE_MAX, unit);
    size_t added = __memprove_length(from, limit, unit);
    memprove_check_disjoint(to, (kept + added + 1) * unit, from, (added + (added < limit)) * unit);
    copy_terminated(ADVANCED(to, kept, unit), from, added, unit);
    return to;
}

static void *duplicate(const void *string, size_t limit, int unit)
{
    size_t length = __memprove_length(string, limit, unit);
    void *result = malloc((length + 1) * unit);
    if (result)
        copy_terminated(result, string, length, unit);
    return result;
}

size_t strlen(const char *string)
{
    return __memprove_length(string, SIZE_MAX, NARROW);
}

size_t wcslen(const wchar_t *string)
{
    return __memprove_length(string, SIZE_MAX, WIDE);
}

size_t strnlen(const char *string, size_t limit)
{
    return __memprove_length(string, limit, NARROW);
}

size_t wcsnlen(const wchar_t *string, size_t limit)
{
    return __memprove_length(string, limit, WIDE);
}

char *strcpy(char *to, const char *from)
{
    copy(to, from, NARROW);
    return to;
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from)
{
    copy(to, from, WIDE);
    return to;
}

char *stpcpy(char *to, const char *from)
{
    return copy(to, from, NARROW);
}

wchar_t *wcpcpy(wchar_t *to, const wchar_t *from)
{
    return copy(to, from, WIDE);
}

char *strncpy(char *to, const char *from, size_t count)
{
    copy_padded(to, from, count, NARROW);
    return to;
}

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count)
{
    copy_padded(to, from, count, WIDE);
    return to;
}

char *stpncpy(char *to, const char *from, size_t count)
{
    return copy_padded(to, from, count, NARROW);
}

wchar_t *wcpncpy(wchar_t *to, const wchar_t *from, size_t count)
{
    return copy_padded(to, from, count, WIDE);
}

char *strcat(char *to, const char *from)
{
    return append(to, from, SIZE_MAX, NARROW);
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from)
{
    return append(to, from, SIZE_MAX, WIDE);
}

char *strncat(char *to, const char *from, size_t limit)
{
    return append(to, from, limit, NARROW);
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit)
{
    return append(to, from, limit, WIDE);
}

size_t strlcpy(char *to, const char *from, size_t size)
{
    size_t length = __memprove_length(from, SIZE_MAX, NARROW);
    if (size == 0)
        return length;
    size_t kept = SMALLER(length, size - 1);
    memprove_check_disjoint(to, kept + 1, from, length + 1);
    copy_terminated(to, from, kept, NARROW);
    return length;
}

size_t strlcat(char *to, const char *from, size_t size)
{
    size_t kept = __memprove_length(to, size, NARROW);
    return kept + strlcpy(to + kept, from, size - kept);
}

/* In another locale, the key that orders a string may be many times as long. */
static size_t transform(void *to, const void *from, size_t size, int unit)
{
    size_t length = __memprove_length(from, SIZE_MAX, unit);
    if (!__memprove_collates) {
        memprove_copy(to, from, SMALLER(length + 1, size) * unit);
        return length;
    }
    length = memprove_guess(LONG_BITS - 4);
    __memprove_fill_stand_ins(to, SMALLER(length, size), unit);
    if (length < size)
        SET_CHARACTER(to, length, unit, 0);
    return length;
}

size_t strxfrm(char *to, const char *from, size_t size)
{
    return transform(to, from, size, NARROW);
}

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t size)
{
    return transform(to, from, size, WIDE);
}

char *strdup(const char *string)
{
    return duplicate(string, SIZE_MAX, NARROW);
}

char *__strdup(const char *string)
{
    return duplicate(string, SIZE_MAX, NARROW);
}

char *strndup(const char *string, size_t limit)
{
    return duplicate(string, limit, NARROW);
}

wchar_t *wcsdup(const wchar_t *string)
{
    return duplicate(string, SIZE_MAX, WIDE);
}

ALSO_NAMED(stpcpy, __stpcpy);
ALSO_NAMED(stpncpy, __stpncpy);
ALSO_NAMED(strndup, __strndup);
