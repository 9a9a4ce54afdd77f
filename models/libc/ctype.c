/* Character classes. glibc's headers index tables that run from -128 to 255, so an argument outside
 * that range is a real out-of-bounds read, in the macros and in the functions alike. */
#include "libc.h"

/* The tables have the same bytes on all targets. */
#define BIT(number) (1 << (IS_BIG_ENDIAN ? (number) : (number) ^ 8))

enum {
    UPPER = BIT(0),
    LOWER = BIT(1),
    ALPHA = BIT(2),
    DIGIT = BIT(3),
    XDIGIT = BIT(4),
    SPACE = BIT(5),
    PRINT = BIT(6),
    GRAPH = BIT(7),
    BLANK = BIT(8),
    CNTRL = BIT(9),
    PUNCT = BIT(10),
    ALNUM = BIT(11),
    FIRST = -128,
    TABLE_SIZE = 384,
};

#define IS_LETTER(c) IN_RANGE((c) | 32, 'a', 'z')
#define IS_ALNUM(c) (IS_LETTER(c) | IN_RANGE(c, '0', '9'))
#define CLASSES(c)                                                                                 \
    (UPPER * IN_RANGE(c, 'A', 'Z') | LOWER * IN_RANGE(c, 'a', 'z') | ALPHA * IS_LETTER(c) |        \
     DIGIT * IN_RANGE(c, '0', '9') |                                                               \
     XDIGIT * (IN_RANGE(c, '0', '9') | IN_RANGE((c) | 32, 'a', 'f')) | SPACE * IS_SPACE(c) |       \
     PRINT * IN_RANGE(c, ' ', '~') | GRAPH * IN_RANGE(c, '!', '~') |                               \
     BLANK * (((c) == ' ') | ((c) == '\t')) | CNTRL * (IN_RANGE(c, 0, 31) | ((c) == 127)) |        \
     PUNCT * (IN_RANGE(c, '!', '~') & !IS_ALNUM(c)) | ALNUM * IS_ALNUM(c))

/* The case tables map a negative char, but not EOF, to its unsigned value. */
#define AS_UNSIGNED(c) ((c) + 256 * ((c) < EOF))
#define LOWERED(c) AS_UNSIGNED(TO_LOWER(c))
#define RAISED(c) AS_UNSIGNED(TO_UPPER(c))

#define ROW_4(f, c) f(c), f((c) + 1), f((c) + 2), f((c) + 3)
#define ROW_16(f, c) ROW_4(f, c), ROW_4(f, (c) + 4), ROW_4(f, (c) + 8), ROW_4(f, (c) + 12)
#define ROW_64(f, c) ROW_16(f, c), ROW_16(f, (c) + 16), ROW_16(f, (c) + 32), ROW_16(f, (c) + 48)
#define TABLE(f)                                                                                   \
    {ROW_64(f, -128), ROW_64(f, -64), ROW_64(f, 0), ROW_64(f, 64), ROW_64(f, 128), ROW_64(f, 192)}

static const unsigned short classes[TABLE_SIZE] = TABLE(CLASSES);
static const int lowered[TABLE_SIZE] = TABLE(LOWERED);
static const int raised[TABLE_SIZE] = TABLE(RAISED);

const unsigned short *const *__ctype_b_loc(void)
{
    static const unsigned short *const table = classes - FIRST;
    return &table;
}

const int *const *__ctype_tolower_loc(void)
{
    static const int *const table = lowered - FIRST;
    return &table;
}

const int *const *__ctype_toupper_loc(void)
{
    static const int *const table = raised - FIRST;
    return &table;
}

#define CLASS_TEST(name, class, condition)                                                         \
    int is##name(int c)                                                                            \
    {                                                                                              \
        memprove_check_read(classes - FIRST + c, sizeof *classes);                                 \
        return (class) * (condition);                                                              \
    }                                                                                              \
    int is##name##_l(int c, const void *locale)                                                    \
    {                                                                                              \
        memprove_check_read(locale, 1);                                                            \
        return is##name(c);                                                                        \
    }

CLASS_TEST(upper, UPPER, IN_RANGE(c, 'A', 'Z'))
CLASS_TEST(lower, LOWER, IN_RANGE(c, 'a', 'z'))
CLASS_TEST(alpha, ALPHA, IS_LETTER(c))
CLASS_TEST(digit, DIGIT, IN_RANGE(c, '0', '9'))
CLASS_TEST(xdigit, XDIGIT, IN_RANGE(c, '0', '9') | IN_RANGE(c | 32, 'a', 'f'))
CLASS_TEST(space, SPACE, IS_SPACE(c))
CLASS_TEST(print, PRINT, IN_RANGE(c, ' ', '~'))
CLASS_TEST(graph, GRAPH, IN_RANGE(c, '!', '~'))
CLASS_TEST(blank, BLANK, (c == ' ') | (c == '\t'))
CLASS_TEST(cntrl, CNTRL, IN_RANGE(c, 0, 31) | (c == 127))
CLASS_TEST(punct, PUNCT, IN_RANGE(c, '!', '~') & !IS_ALNUM(c))
CLASS_TEST(alnum, ALNUM, IS_ALNUM(c))

int tolower(int c)
{
    return TO_LOWER(c) + 256 * IN_RANGE(c, FIRST, -2);
}

int toupper(int c)
{
    return TO_UPPER(c) + 256 * IN_RANGE(c, FIRST, -2);
}

int tolower_l(int c, const void *locale)
{
    memprove_check_read(locale, 1);
    return tolower(c);
}

int toupper_l(int c, const void *locale)
{
    memprove_check_read(locale, 1);
    return toupper(c);
}

int isascii(int c)
{
    return IN_RANGE(c, 0, 127);
}

int toascii(int c)
{
    return c & 127;
}
