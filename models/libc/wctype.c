/* Classes, cases and widths of wide characters. They are exact for ASCII. Beyond it, the "C" locale
 * has no characters, and in UTF-8 the answer is a stand-in. */
#include "libc.h"

static int is_beyond_ascii(wint_t c)
{
    return !IS_KNOWN_TO(!__memprove_is_utf8) && IN_RANGE(c, 128, 0x10ffff) && __memprove_is_utf8;
}

#define IS_LETTER(c) IN_RANGE((c) | 32, 'a', 'z')
#define IS_DIGIT(c) IN_RANGE(c, '0', '9')

/* The name, glibc's result for a member, whether it reaches beyond ASCII, and the test. */
#define WIDE_CLASSES(X)                                                                            \
    X(upper, 0x100, 1, IN_RANGE(c, 'A', 'Z'))                                                      \
    X(lower, 0x200, 1, IN_RANGE(c, 'a', 'z'))                                                      \
    X(alpha, 0x400, 1, IS_LETTER(c))                                                               \
    X(digit, 0x800, 0, IS_DIGIT(c))                                                                \
    X(xdigit, 0x1000, 0, IS_DIGIT(c) | IN_RANGE(c | 32, 'a', 'f'))                                 \
    X(space, 0x2000, 1, IS_SPACE(c))                                                               \
    X(print, 0x4000, 1, IN_RANGE(c, ' ', '~'))                                                     \
    X(graph, 0x8000, 1, IN_RANGE(c, '!', '~'))                                                     \
    X(blank, 0x1, 1, (c == ' ') | (c == '\t'))                                                     \
    X(cntrl, 0x2, 1, IN_RANGE(c, 0, 31) | (c == 127))                                              \
    X(punct, 0x4, 1, IN_RANGE(c, '!', '~') & !IS_LETTER(c) & !IS_DIGIT(c))                         \
    X(alnum, 0x8, 1, IS_LETTER(c) | IS_DIGIT(c))

#define CLASS_TEST(name, result, is_open, condition)                                               \
    int isw##name(wint_t c)                                                                        \
    {                                                                                              \
        return (is_open) && is_beyond_ascii(c) ? (int)memprove_approximate(1)                      \
                                               : (result) * (condition);                           \
    }

WIDE_CLASSES(CLASS_TEST)

typedef int class_test(wint_t c);

/* A wctype_t is the address of its test. */
class_test *wctype(const char *wanted)
{
#define TRY_CLASS(name, ...)                                                                       \
    if (strcmp(wanted, #name) == 0)                                                                \
        return isw##name;
    WIDE_CLASSES(TRY_CLASS)
    return NULL;
}

int iswctype(wint_t c, class_test *test)
{
    return test && test(c);
}

static wint_t some_character(void)
{
    return (wint_t)__memprove_approximate_between(1, 0x10ffff);
}

wint_t towlower(wint_t c)
{
    return is_beyond_ascii(c) ? some_character() : TO_LOWER(c);
}

wint_t towupper(wint_t c)
{
    return is_beyond_ascii(c) ? some_character() : TO_UPPER(c);
}

typedef wint_t mapping(wint_t c);

mapping *wctrans(const char *wanted)
{
    return strcmp(wanted, "tolower") == 0   ? towlower
           : strcmp(wanted, "toupper") == 0 ? towupper
                                            : NULL;
}

wint_t towctrans(wint_t c, mapping *map)
{
    return map ? map(c) : c;
}

static int columns_of(wchar_t c)
{
    if (is_beyond_ascii(c))
        return (int)__memprove_approximate_between(0, 3) - 1;
    return 2 * IN_RANGE(c, ' ', '~') + (c == 0) - 1;
}

int wcwidth(wchar_t c)
{
    return columns_of(c);
}

typedef struct ruler {
    const wchar_t *string;
    size_t remaining;
    int columns;
} ruler;

static int measure_next(void *state)
{
    ruler *text = state;
    if (text->remaining == 0)
        return 0;
    text->remaining--;
    int columns = columns_of(*text->string++);
    text->columns = columns < 0 ? -1 : text->columns + columns;
    return columns >= 0;
}

int wcswidth(const wchar_t *string, size_t limit)
{
    ruler text = {string, __memprove_length(string, limit, WIDE), 0};
    if (memprove_is_proof() && !memprove_is_constant(text.remaining))
        return (int)__memprove_approximate_between(0, 2 * text.remaining + 1) - 1;
    __memprove_repeat(measure_next, &text);
    return text.columns;
}
