/* GLib's functions on ASCII text, which are the C library's in the "C" locale, and the table that
 * macros such as g_ascii_isdigit read. */
#include "glib.h"

int strncasecmp(const char *first, const char *second, size_t limit);
long long strtoll(const char *string, char **end, int base);
unsigned long long strtoull(const char *string, char **end, int base);
double strtod(const char *string, char **end);
char *g_strndup(const char *string, size_t count);

#define WITHIN(c, low, high) ((c) >= (low) && (c) <= (high))
#define IS_LETTER(c) (WITHIN(c, 'a', 'z') || WITHIN(c, 'A', 'Z'))
#define IS_WORD(c) (IS_LETTER(c) || WITHIN(c, '0', '9'))
/* The bits of GAsciiType, from G_ASCII_ALNUM to G_ASCII_XDIGIT. */
#define CLASSES(c)                                                                                 \
    (IS_WORD(c) | IS_LETTER(c) << 1 | ((c) < ' ' || (c) == 127) << 2 | WITHIN(c, '0', '9') << 3 |  \
     WITHIN(c, '!', '~') << 4 | WITHIN(c, 'a', 'z') << 5 | WITHIN(c, ' ', '~') << 6 |              \
     (WITHIN(c, '!', '~') && !IS_WORD(c)) << 7 |                                                   \
     ((c) == ' ' || (WITHIN(c, '\t', '\r') && (c) != '\v')) << 8 | WITHIN(c, 'A', 'Z') << 9 |      \
     (WITHIN(c, '0', '9') || WITHIN((c) | 32, 'a', 'f')) << 10)
#define FOUR(c) CLASSES(c), CLASSES((c) + 1), CLASSES((c) + 2), CLASSES((c) + 3)
#define SIXTEEN(c) FOUR(c), FOUR((c) + 4), FOUR((c) + 8), FOUR((c) + 12)

static const unsigned short classes[256] = {SIXTEEN(0),  SIXTEEN(16), SIXTEEN(32), SIXTEEN(48),
                                            SIXTEEN(64), SIXTEEN(80), SIXTEEN(96), SIXTEEN(112)};
const unsigned short *const g_ascii_table = classes;

char g_ascii_tolower(char character)
{
    return (char)TO_LOWER(character);
}

char g_ascii_toupper(char character)
{
    return (char)TO_UPPER(character);
}

int g_ascii_digit_value(char character)
{
    return IN_RANGE(character, '0', '9') ? character - '0' : -1;
}

int g_ascii_xdigit_value(char character)
{
    return IN_RANGE(character | 32, 'a', 'f') ? (character | 32) - 'a' + 10
                                              : g_ascii_digit_value(character);
}

int g_ascii_strncasecmp(const char *first, const char *second, size_t limit)
{
    return first && second ? strncasecmp(first, second, limit) : 0;
}

int g_ascii_strcasecmp(const char *first, const char *second)
{
    return g_ascii_strncasecmp(first, second, SIZE_MAX);
}

static char *converted(const char *string, ssize_t limit, char (*convert)(char))
{
    char *copy = limit < 0 ? g_strdup(string) : g_strndup(string, (size_t)limit);
    size_t length = copy ? strlen(copy) : 0;
    if (memprove_is_proof() && !memprove_is_constant(length))
        memprove_fill_approximate(copy, length, NARROW, 1);
    else
        for (size_t i = 0; i < length; i++)
            copy[i] = convert(copy[i]);
    return copy;
}

char *g_ascii_strdown(const char *string, ssize_t limit)
{
    return converted(string, limit, g_ascii_tolower);
}

char *g_ascii_strup(const char *string, ssize_t limit)
{
    return converted(string, limit, g_ascii_toupper);
}

long long g_ascii_strtoll(const char *string, char **end, int base)
{
    return string ? strtoll(string, end, base) : 0;
}

unsigned long long g_ascii_strtoull(const char *string, char **end, int base)
{
    return string ? strtoull(string, end, base) : 0;
}

double g_ascii_strtod(const char *string, char **end)
{
    errno = 0;
    return string ? strtod(string, end) : 0;
}
