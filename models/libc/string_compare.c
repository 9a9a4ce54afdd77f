/* Comparing strings. The exact search compares character by character. A proof does so only for
 * known strings, and otherwise needs no loop. */
#include "string_pair.h"

static int decides_at(const void *context, size_t index)
{
    const string_pair *pair = context;
    int character = folded(pair, pair->first, index);
    return (character != folded(pair, pair->second, index)) | (character == 0);
}

/* All that a proof keeps of two unknown strings: equal ones have one length. The second is usually
 * a literal, and the first is read no further than that reaches. */
static int compare_lengths(const string_pair *pair, size_t limit)
{
    size_t length = __memprove_length(pair->second, limit, pair->unit);
    if (memprove_is_constant(length))
        limit = SMALLER(limit, length + 1);
    int has_same_length = __memprove_length(pair->first, limit, pair->unit) == length;
    int order = (int)memprove_approximate(32);
    if (order == 0)
        memprove_assume(has_same_length);
    return order;
}

static int compare(const void *first, const void *second, size_t limit, int unit, int ignores_case)
{
    string_pair pair = {first, second, unit, ignores_case};
    if (memprove_is_proof() && !__memprove_is_known(limit, decides_at, &pair))
        return compare_lengths(&pair, limit);
    size_t index = __memprove_first(limit, decides_at, &pair);
    if (limit != SIZE_MAX && index >= limit)
        return 0;
    int a = folded(&pair, first, index), b = folded(&pair, second, index);
    return unit == NARROW ? a - b : (a > b) - (a < b);
}

int strcmp(const char *first, const char *second)
{
    return compare(first, second, SIZE_MAX, NARROW, 0);
}

/* Another locale's order is a stand-in, but a string still equals itself. */
static int collate(const void *first, const void *second, int unit)
{
    if (!__memprove_collates)
        return compare(first, second, SIZE_MAX, unit, 0);
    __memprove_length(first, SIZE_MAX, unit);
    __memprove_length(second, SIZE_MAX, unit);
    if (!memprove_is_proof() && compare(first, second, SIZE_MAX, unit, 0) == 0)
        return 0;
    return (int)memprove_approximate(32);
}

int strcoll(const char *first, const char *second)
{
    return collate(first, second, NARROW);
}

int wcscoll(const wchar_t *first, const wchar_t *second)
{
    return collate(first, second, WIDE);
}

static int ends_digits(const void *string, size_t index)
{
    return !IN_RANGE(((const char *)string)[index], '0', '9');
}

static int starts_number(const void *context, size_t distance)
{
    return ends_digits((const char *)context - 1 - distance, 0);
}

static int is_not_zero(const void *string, size_t index)
{
    return ((const char *)string)[index] != '0';
}

/* Runs of digits compare as numbers, and those with a leading 0 as fractions. */
int strverscmp(const char *first, const char *second)
{
    string_pair pair = {first, second, NARROW, 0};
    if (memprove_is_proof() && !__memprove_is_known(SIZE_MAX, decides_at, &pair))
        return compare_lengths(&pair, SIZE_MAX);
    size_t index = __memprove_first(SIZE_MAX, decides_at, &pair);
    const char *a = first + index, *b = second + index;
    int order = (unsigned char)*a - (unsigned char)*b;
    if (order == 0)
        return 0;
    size_t shared = __memprove_first(index, starts_number, a);
    const char *number = a - shared;
    if (shared > 0 && *number == '0') {
        int has_only_zeros = __memprove_first(shared, is_not_zero, number) == shared;
        int a_goes_on = !ends_digits(a, 0), b_goes_on = !ends_digits(b, 0);
        return has_only_zeros && a_goes_on != b_goes_on ? b_goes_on - a_goes_on : order;
    }
    if (shared == 0 && !(IN_RANGE(*a, '1', '9') & IN_RANGE(*b, '1', '9')))
        return order;
    size_t a_rest = __memprove_first(SIZE_MAX, ends_digits, a);
    size_t b_rest = __memprove_first(SIZE_MAX, ends_digits, b);
    return a_rest == b_rest ? order : a_rest < b_rest ? -1 : 1;
}

int strncmp(const char *first, const char *second, size_t limit)
{
    return compare(first, second, limit, NARROW, 0);
}

int strcasecmp(const char *first, const char *second)
{
    return compare(first, second, SIZE_MAX, NARROW, 1);
}

int strncasecmp(const char *first, const char *second, size_t limit)
{
    return compare(first, second, limit, NARROW, 1);
}

int wcscmp(const wchar_t *first, const wchar_t *second)
{
    return compare(first, second, SIZE_MAX, WIDE, 0);
}

int wcsncmp(const wchar_t *first, const wchar_t *second, size_t limit)
{
    return compare(first, second, limit, WIDE, 0);
}

int wcscasecmp(const wchar_t *first, const wchar_t *second)
{
    return compare(first, second, SIZE_MAX, WIDE, 1);
}

int wcsncasecmp(const wchar_t *first, const wchar_t *second, size_t limit)
{
    return compare(first, second, limit, WIDE, 1);
}
