/* Searching and splitting strings. A search measures its strings first, so that the
 * scan over their characters has a plain bound and needs no invariant about terminators. */
#include "character_search.h"
#include "string_pair.h"

typedef struct backward_search {
    character_search forward;
    size_t length;
} backward_search;

static int matches_from_end(const void *context, size_t distance)
{
    const backward_search *search = context;
    return matches_at(&search->forward, search->length - distance);
}

/* The wanted character, or else the terminator. */
static void *find_or_end(const void *string, int wanted, int unit)
{
    character_search search = {string, wanted, unit};
    size_t length = __memprove_length(string, SIZE_MAX, unit);
    return ADVANCED(string, __memprove_find(length, matches_at, &search), unit);
}

static void *find_first(const void *string, int wanted, int unit)
{
    void *found = find_or_end(string, wanted, unit);
    return CHARACTER(found, 0, unit) == wanted ? found : NULL;
}

static void *find_last(const void *string, int wanted, int unit)
{
    backward_search search = {{string, wanted, unit}, __memprove_length(string, SIZE_MAX, unit)};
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

wchar_t *wcschrnul(const wchar_t *string, wchar_t wanted)
{
    return find_or_end(string, wanted, WIDE);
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

static int differs_at(const void *context, size_t index)
{
    const string_pair *pair = context;
    return folded(pair, pair->first, index) != folded(pair, pair->second, index);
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

static void *next_token(void *string, const void *delimiters, void **rest, int unit)
{
    void *token = string ? string : *rest;
    token = ADVANCED(token, span_length(token, delimiters, unit, 1), unit);
    void *end = ADVANCED(token, span_length(token, delimiters, unit, 0), unit);
    if (!CHARACTER(token, 0, unit)) {
        token = NULL;
    } else if (CHARACTER(end, 0, unit)) {
        SET_CHARACTER(end, 0, unit, 0);
        end = ADVANCED(end, 1, unit);
    }
    *rest = end;
    return token;
}

char *strtok_r(char *string, const char *delimiters, void **rest)
{
    return next_token(string, delimiters, rest, NARROW);
}

char *strtok(char *string, const char *delimiters)
{
    static void *rest;
    return next_token(string, delimiters, &rest, NARROW);
}

/* Unlike strtok_r, it forgets the string once that is used up. */
wchar_t *wcstok(wchar_t *string, const wchar_t *delimiters, void **rest)
{
    if (!string && !*rest) {
        errno = EINVAL;
        return NULL;
    }
    wchar_t *token = next_token(string, delimiters, rest, WIDE);
    if (!token || *rest == token + __memprove_length(token, SIZE_MAX, WIDE))
        *rest = NULL;
    return token;
}

ALSO_NAMED(strtok_r, __strtok_r);
ALSO_NAMED(wcsstr, wcswcs);
