/* The string, wide string, memory and sorting functions against glibc. */
#include "compare.h"

enum { ROOM = 1400 };

typedef struct sample {
    char a[ROOM], b[ROOM];
    wchar_t wide_a[ROOM], wide_b[ROOM];
    size_t count;
    int character;
} sample;

/* Few letters, so that matches are common. Some strings outrun the models' unrolled steps. */
static void choose(sample *s)
{
    const char *alphabet = below(2) ? "ab" : "abAB,\xe9";
    memset(s, 0, sizeof *s);
    native.denies_constants = below(2);
    if (below(50) == 0) {
        random_string(s->a, 650, "a");
        random_string(s->b, 650, "a");
    } else {
        random_string(s->a, 12, alphabet);
        random_string(s->b, 4, alphabet);
    }
    for (size_t i = 0; i < ROOM; i++) {
        s->wide_a[i] = s->a[i];
        s->wide_b[i] = s->b[i];
    }
    s->count = below(16);
    s->character = below(6) ? alphabet[below(strlen(alphabet))] : 0;
    DESCRIBE("\"%.99s\", \"%.99s\", %zu, %d", s->a, s->b, s->count, s->character);
}

void compare_searches(void)
{
    sample s;
    choose(&s);
    SAME(strlen, s.a);
    SAME(strnlen, s.a, s.count);
    SAME(wcslen, s.wide_a);
    SAME(wcsnlen, s.wide_a, s.count);
    SAME(strchr, s.a, s.character);
    SAME(strrchr, s.a, s.character);
    SAME(strchrnul, s.a, s.character);
    SAME(index, s.a, s.character);
    SAME(rindex, s.a, s.character);
    SAME(wcschr, s.wide_a, s.character);
    SAME(wcsrchr, s.wide_a, s.character);
    SAME(memchr, s.a, s.character, s.count);
    SAME(memrchr, s.a, s.character, s.count);
    SAME(wmemchr, s.wide_a, s.character, s.count);
    SAME(strspn, s.a, s.b);
    SAME(strcspn, s.a, s.b);
    SAME(strpbrk, s.a, s.b);
    SAME(strstr, s.a, s.b);
    SAME(strcasestr, s.a, s.b);
    SAME(wcsspn, s.wide_a, s.wide_b);
    SAME(wcscspn, s.wide_a, s.wide_b);
    SAME(wcspbrk, s.wide_a, s.wide_b);
    SAME(wcsstr, s.wide_a, s.wide_b);
    SAME(memmem, s.a, s.count, s.b, strlen(s.b));
    SAME_SIGN(strcmp, s.a, s.b);
    SAME_SIGN(strcoll, s.a, s.b);
    SAME_SIGN(wcscoll, s.wide_a, s.wide_b);
    SAME_SIGN(wcsncasecmp, s.wide_a, s.wide_b, s.count);
    SAME(wcschrnul, s.wide_a, s.character);
    SAME(rawmemchr, s.a, 0);
    SAME_SIGN(strcasecmp, s.a, s.b);
    SAME_SIGN(strncmp, s.a, s.b, s.count);
    SAME_SIGN(strncasecmp, s.a, s.b, s.count);
    SAME_SIGN(memcmp, s.a, s.b, s.count);
    SAME_SIGN(wcscmp, s.wide_a, s.wide_b);
    SAME_SIGN(wcsncmp, s.wide_a, s.wide_b, s.count);
    SAME_SIGN(wmemcmp, s.wide_a, s.wide_b, s.count);
    random_string(s.a, 5, "000119a.");
    random_string(s.b, 5, "000119a.");
    DESCRIBE("\"%.9s\", \"%.9s\"", s.a, s.b);
    SAME_SIGN(strverscmp, s.a, s.b);
}

/* The call names its destination `t`: one copy of the sample for each side. */
#define SAME_EFFECT(name, ...)                                                                     \
    do {                                                                                           \
        sample t = s;                                                                              \
        long long result = (long long)MODEL(name)(__VA_ARGS__);                                    \
        sample after = t;                                                                          \
        t = s;                                                                                     \
        expect_equal(result, (long long)name(__VA_ARGS__), #name);                                 \
        expect_equal(memcmp(after.a, t.a, ROOM) || wmemcmp(after.wide_a, t.wide_a, ROOM), 0,       \
                     "the bytes of " #name);                                                       \
    } while (0)

void compare_copies(void)
{
    sample s;
    choose(&s);
    SAME_EFFECT(strcpy, t.a, s.b);
    SAME_EFFECT(stpcpy, t.a, s.b);
    SAME_EFFECT(strcat, t.a, s.b);
    SAME_EFFECT(strncpy, t.a, s.b, s.count);
    SAME_EFFECT(stpncpy, t.a, s.b, s.count);
    SAME_EFFECT(strncat, t.a, s.b, s.count);
    SAME_EFFECT(memcpy, t.a, s.b, s.count);
    SAME_EFFECT(mempcpy, t.a, s.b, s.count);
    SAME_EFFECT(mbstowcs, t.wide_a, s.b, s.count);
    SAME_EFFECT(wcscpy, t.wide_a, s.wide_b);
    SAME_EFFECT(wcpcpy, t.wide_a, s.wide_b);
    SAME_EFFECT(wcscat, t.wide_a, s.wide_b);
    SAME_EFFECT(wcsncpy, t.wide_a, s.wide_b, s.count);
    SAME_EFFECT(wcsncat, t.wide_a, s.wide_b, s.count);
    SAME_EFFECT(wmemcpy, t.wide_a, s.wide_b, s.count);
    SAME_EFFECT(wmempcpy, t.wide_a, s.wide_b, s.count);
    SAME_EFFECT(wcpncpy, t.wide_a, s.wide_b, s.count);
    SAME_EFFECT(strxfrm, t.a, s.b, s.count);
    SAME_EFFECT(memmove, t.a + 2, t.a, s.count);
    SAME_EFFECT(wmemmove, t.wide_a, t.wide_a + 1, s.count);
    SAME_EFFECT(memset, t.a, s.character, s.count);
    SAME_EFFECT(wmemset, t.wide_a, s.character, s.count);
    SAME_EFFECT(memccpy, t.a, s.b, s.character, s.count);
    SAME_EFFECT(wcstombs, t.a, s.wide_b, s.count);

    char *whole = MODEL(strdup)(s.a), *part = MODEL(strndup)(s.a, s.count);
    expect_equal(strcmp(whole, s.a), 0, "strdup");
    expect_equal(strlen(part), strnlen(s.a, s.count), "strndup");
    part = MODEL(realloc)(part, ROOM);
    expect_equal(strncmp(part, s.a, s.count), 0, "realloc");
    free(whole);
    free(part);
}

static long offset(const char *pointer, const char *base)
{
    return pointer ? pointer - base : -1;
}

void compare_tokens(void)
{
    sample model, real;
    choose(&model);
    real = model;
    char *model_rest = model.a, *real_rest = real.a;
    wchar_t *model_wide_rest, *real_wide_rest;
    int separates = below(2);
    for (int i = 0; i < 8; i++) {
        char *ours = separates ? MODEL(strsep)(&model_rest, model.b)
                               : MODEL(strtok)(i ? NULL : model.a, model.b);
        char *theirs = separates ? strsep(&real_rest, real.b) : strtok(i ? NULL : real.a, real.b);
        expect_equal(offset(ours, model.a), offset(theirs, real.a), "the token");
        expect_equal(memcmp(model.a, real.a, ROOM), 0, "the split string");
        ours = (char *)MODEL(wcstok)(i ? NULL : model.wide_a, model.wide_b, &model_wide_rest);
        theirs = (char *)wcstok(i ? NULL : real.wide_a, real.wide_b, &real_wide_rest);
        expect_equal(offset(ours, model.a), offset(theirs, real.a), "the wide token");
    }
}

/* Ignores the low bits, which therefore show whether a sort is stable. */
static int by_high_bits(const void *first, const void *second)
{
    return *(const int *)first / 16 - *(const int *)second / 16;
}

/* Sums up which pairs were compared, in which order. */
static int by_high_bits_with_record(const void *first, const void *second, void *record)
{
    *(unsigned *)record =
        *(unsigned *)record * 31 + *(const int *)first * 128 + *(const int *)second;
    return by_high_bits(first, second);
}

void compare_sorting(void)
{
    int model[12], real[12], other[12], key = below(128);
    unsigned model_record = 0, real_record = 0;
    size_t count = below(13);
    for (size_t i = 0; i < count; i++)
        model[i] = real[i] = other[i] = below(128);
    MODEL(qsort)(other, count, sizeof key, by_high_bits);
    MODEL(qsort_r)(model, count, sizeof key, by_high_bits_with_record, &model_record);
    qsort_r(real, count, sizeof key, by_high_bits_with_record, &real_record);
    expect_equal(memcmp(other, real, count * sizeof key), 0, "qsort");
    expect_equal(model_record, real_record, "the comparisons of qsort_r");
    SAME(bsearch, &key, real, count, sizeof key, by_high_bits);
}
