/* Comparing, searching and splitting strings. A search measures its strings first, so that the
 * scan over their characters has a plain bound and needs no invariant about terminators. */
#include "libc.h"

typedef struct string_pair {
    const void *first, *second;
    int unit, ignores_case;
} string_pair;

static int folded(const string_pair *pair, const void *string, size_t index)
{
    int character = CHARACTER(string, index, pair->unit);
    return pair->ignores_case ? TO_LOWER(character) : character;
}

static int differs_at(const void *context, size_t index)
{
    const string_pair *pair = context;
    return folded(pair, pair->first, index) != folded(pair, pair->second, index);
}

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

int strcoll(const char *first, const char *second)
{
    return compare(first, second, SIZE_MAX, NARROW, 0);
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

typedef struct character_search {
    const void *string;
    size_t length;
    int wanted, unit;
} character_search;

static int matches_at(const void *context, size_t index)
{
    const character_search *search = context;
    return CHARACTER(search->string, index, search->unit) == search->wanted;
}

static int matches_from_end(const void *context, size_t distance)
{
    return matches_at(context, ((const character_search *)context)->length - distance);
}

/* The wanted character, or else the terminator. */
static void *find_or_end(const void *string, int wanted, int unit)
{
    character_search search = {string, __memprove_length(string, SIZE_MAX, unit), wanted, unit};
    return ADVANCED(string, __memprove_find(search.length, matches_at, &search), unit);
}

static void *find_first(const void *string, int wanted, int unit)
{
    void *found = find_or_end(string, wanted, unit);
    return CHARACTER(found, 0, unit) == wanted ? found : NULL;
}

static void *find_last(const void *string, int wanted, int unit)
{
    character_search search = {string, __memprove_length(string, SIZE_MAX, unit), wanted, unit};
    size_t distance = __memprove_find(search.length + 1, matches_from_end, &search);
    return distance <= search.length ? ADVANCED(string, search.length - distance, unit) : NULL;
}

char *strchr(const char *string, int wanted)
{
    return find_first(string, (unsigned char)wanted, NARROW);
}

char *index(const char *string, int wanted)
{
    return find_first(string, (unsigned char)wanted, NARROW);
}

char *strchrnul(const char *string, int wanted)
{
    return find_or_end(string, (unsigned char)wanted, NARROW);
}

wchar_t *wcschr(const wchar_t *string, wchar_t wanted)
{
    return find_first(string, wanted, WIDE);
}

char *strrchr(const char *string, int wanted)
{
    return find_last(string, (unsigned char)wanted, NARROW);
}

char *rindex(const char *string, int wanted)
{
    return find_last(string, (unsigned char)wanted, NARROW);
}

wchar_t *wcsrchr(const wchar_t *string, wchar_t wanted)
{
    return find_last(string, wanted, WIDE);
}

typedef struct membership {
    const void *set;
    size_t remaining;
    int character, unit, is_member;
} membership;

static int try_next_member(void *state)
{
    membership *test = state;
    if (test->remaining == 0)
        return 0;
    test->remaining--;
    test->is_member |= CHARACTER(test->set, test->remaining, test->unit) == test->character;
    return 1;
}

typedef struct span {
    const void *string, *set;
    size_t set_size;
    int unit, of_members;
} span;

/* Against a set of known size, membership is one term and costs no paths. */
static int ends_span(const void *context, size_t index)
{
    const span *run = context;
    int character = CHARACTER(run->string, index, run->unit);
    if (!memprove_is_constant(run->set_size))
        return (find_first(run->set, character, run->unit) != NULL) != run->of_members;
    membership test = {run->set, run->set_size, character, run->unit, 0};
    __memprove_repeat(try_next_member, &test);
    return test.is_member != run->of_members;
}

static size_t span_length(const void *string, const void *set, int unit, int of_members)
{
    span run = {string, set, __memprove_length(set, SIZE_MAX, unit), unit, of_members};
    return __memprove_find(__memprove_length(string, SIZE_MAX, unit), ends_span, &run);
}

size_t strspn(const char *string, const char *set)
{
    return span_length(string, set, NARROW, 1);
}

size_t strcspn(const char *string, const char *set)
{
    return span_length(string, set, NARROW, 0);
}

size_t wcsspn(const wchar_t *string, const wchar_t *set)
{
    return span_length(string, set, WIDE, 1);
}

size_t wcscspn(const wchar_t *string, const wchar_t *set)
{
    return span_length(string, set, WIDE, 0);
}

static void *find_any(const void *string, const void *set, int unit)
{
    void *found = ADVANCED(string, span_length(string, set, unit, 0), unit);
    return CHARACTER(found, 0, unit) ? found : NULL;
}

char *strpbrk(const char *string, const char *set)
{
    return find_any(string, set, NARROW);
}

wchar_t *wcspbrk(const wchar_t *string, const wchar_t *set)
{
    return find_any(string, set, WIDE);
}

typedef struct substring_search {
    string_pair pair;
    size_t length;
} substring_search;

static int occurs_at(const void *context, size_t index)
{
    const substring_search *search = context;
    string_pair here = search->pair;
    here.first = ADVANCED(here.first, index, here.unit);
    return __memprove_find(search->length, differs_at, &here) >= search->length;
}

static void *find_range(string_pair pair, size_t length, size_t wanted_length)
{
    if (wanted_length > length)
        return NULL;
    substring_search search = {pair, wanted_length};
    size_t places = length - wanted_length + 1;
    size_t index = __memprove_find(places, occurs_at, &search);
    return index < places ? ADVANCED(pair.first, index, pair.unit) : NULL;
}

static void *find_string(const void *string, const void *wanted, int unit, int ignores_case)
{
    return find_range((string_pair){string, wanted, unit, ignores_case},
                      __memprove_length(string, SIZE_MAX, unit),
                      __memprove_length(wanted, SIZE_MAX, unit));
}

char *strstr(const char *string, const char *wanted)
{
    return find_string(string, wanted, NARROW, 0);
}

char *strcasestr(const char *string, const char *wanted)
{
    return find_string(string, wanted, NARROW, 1);
}

wchar_t *wcsstr(const wchar_t *string, const wchar_t *wanted)
{
    return find_string(string, wanted, WIDE, 0);
}

void *memmem(const void *start, size_t size, const void *wanted, size_t wanted_size)
{
    memprove_check_read(start, size);
    memprove_check_read(wanted, wanted_size);
    return find_range((string_pair){start, wanted, NARROW, 0}, size, wanted_size);
}

char *strsep(char **rest, const char *delimiters)
{
    char *token = *rest;
    if (!token)
        return NULL;
    char *end = find_any(token, delimiters, NARROW);
    if (end)
        *end++ = 0;
    *rest = end;
    return token;
}

char *strtok_r(char *string, const char *delimiters, char **rest)
{
    char *token = string ? string : *rest;
    token += span_length(token, delimiters, NARROW, 1);
    char *end = token + span_length(token, delimiters, NARROW, 0);
    if (!*token)
        token = NULL;
    else if (*end)
        *end++ = 0;
    *rest = end;
    return token;
}

char *strtok(char *string, const char *delimiters)
{
    static char *rest;
    return strtok_r(string, delimiters, &rest);
}
