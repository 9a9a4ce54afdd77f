/* Numbers from strings. Integers are parsed exactly. Of a real number the model finds the end, and
 * the value too if the string is known and one rounding step gives it. */
#include "libc.h"

typedef struct numeral {
    const void *string;
    size_t start;
    int unit, base;
} numeral;

static int character_at(const numeral *text, size_t index)
{
    return CHARACTER(text->string, text->start + index, text->unit);
}

/* 36 if it is no digit. */
static unsigned digit_value(int c, int base)
{
    if (base <= 10)
        return c - '0';
    int is_decimal = IN_RANGE(c, '0', '9'), is_letter = IN_RANGE(c | 32, 'a', 'z');
    return 36 + is_decimal * (c - '0' - 36) + is_letter * ((c | 32) - 'a' + 10 - 36);
}

static int ends_space(const void *text, size_t index)
{
    int c = character_at(text, index);
    return !IS_SPACE(c);
}

static int ends_digits(const void *context, size_t index)
{
    const numeral *text = context;
    return digit_value(character_at(text, index), text->base) >= (unsigned)text->base;
}

static void skip_space(numeral *text, size_t length)
{
    text->start += __memprove_find(length - text->start, ends_space, text);
}

/* The character this far ahead, or 0 past the length. */
static int peek(const numeral *text, size_t length, size_t ahead)
{
    return text->start + ahead < length ? character_at(text, ahead) : 0;
}

static int skip_sign(numeral *text, size_t length)
{
    int c = peek(text, length, 0);
    if ((c == '-') | (c == '+'))
        text->start++;
    return c == '-';
}

/* C23 knows the prefix 0b too. */
static void choose_base(numeral *text, size_t length, int knows_binary)
{
    int may_be_binary = knows_binary && (text->base == 0 || text->base == 2);
    if (text->base != 0 && text->base != 16 && !may_be_binary)
        return;
    int has_zero = peek(text, length, 0) == '0';
    int letter = has_zero ? peek(text, length, 1) | 32 : 0;
    int base = text->base != 2 && letter == 'x' ? 16 : may_be_binary && letter == 'b' ? 2 : 0;
    if (base != 0 && digit_value(peek(text, length, 2), base) < (unsigned)base) {
        text->start += 2;
        text->base = base;
    } else if (text->base == 0) {
        text->base = has_zero ? 8 : 10;
    }
}

typedef struct accumulator {
    numeral text;
    unsigned long long value;
    int overflows;
    size_t digits, end;
} accumulator;

static int add_digit(void *state)
{
    accumulator *sum = state;
    unsigned base = sum->text.base, digit = digit_value(character_at(&sum->text, 0), base);
    /* Twelve digits fit in any base, so most numerals need no test. */
    if (++sum->digits > 12) {
        unsigned long long most = ~0ULL / base;
        sum->overflows |= (sum->value > most) | ((sum->value == most) & (digit > ~0ULL % base));
    }
    sum->value = sum->value * base + digit;
    return ++sum->text.start < sum->end;
}

/* Returns their number. That is a constant on any one execution, so only a proof, which has joined
 * numerals of several lengths, gets the stand-in. */
static size_t add_digits(accumulator *sum, size_t length)
{
    size_t count = __memprove_find(length - sum->text.start, ends_digits, &sum->text);
    sum->end = sum->text.start + count;
    if (!memprove_is_constant(count)) {
        sum->value = memprove_approximate(64);
        sum->overflows = (int)memprove_approximate(1);
        sum->text.start = sum->end;
    } else if (count > 0) {
        __memprove_repeat(add_digit, sum);
    }
    return count;
}

static unsigned long long clamped(const accumulator *sum, int is_negative, int bits, int is_signed)
{
    unsigned long long most = ~0ULL >> (64 - bits + is_signed);
    most += is_signed & is_negative;
    if (sum->overflows | (sum->value > most)) {
        errno = ERANGE;
        return most;
    }
    return is_negative ? -sum->value : sum->value;
}

/* For a proof, where nothing is known of the text: three paths in the place of dozens. */
static unsigned long long approximate_integer(size_t length, size_t *used)
{
    if (length == 0 || memprove_approximate(1))
        return 0;
    *used = __memprove_approximate_between(1, length);
    if (memprove_approximate(1))
        errno = ERANGE;
    return memprove_approximate(64);
}

static unsigned long long parse_integer(const void *string, size_t limit, int unit, int base,
                                        int knows_binary, int bits, int is_signed, size_t *used)
{
    *used = 0;
    size_t length = __memprove_length(string, limit, unit);
    accumulator sum = {.text = {string, 0, unit, base}};
    if (memprove_is_proof() && !memprove_is_constant(length))
        return approximate_integer(length, used);
    skip_space(&sum.text, length);
    int is_negative = skip_sign(&sum.text, length);
    choose_base(&sum.text, length, knows_binary);
    if (add_digits(&sum, length) == 0)
        return 0;
    *used = sum.text.start;
    return clamped(&sum, is_negative, bits, is_signed);
}

unsigned long long __memprove_parse_integer(const void *string, size_t limit, int unit, int base,
                                            int bits, int is_signed, size_t *used)
{
    return parse_integer(string, limit, unit, base, 0, bits, is_signed, used);
}

static double power_of_ten(int exponent)
{
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    return powers[exponent];
}

static int is_unknown(const void *text, size_t index)
{
    return !memprove_is_constant(character_at(text, index));
}

/* Whether it starts like an infinity, a NaN or a hexadecimal number. */
static int is_special(const numeral *text, size_t length)
{
    int first = peek(text, length, 0), second = peek(text, length, 1) | 32;
    return ((first | 32) == 'i' && second == 'n') || ((first | 32) == 'n' && second == 'a') ||
           (first == '0' && second == 'x');
}

/* errno stays or becomes ERANGE. This covers both on one path, and confirms neither. */
static void may_be_out_of_range(void)
{
    errno = (int)memprove_approximate(32);
}

static double approximate_real(size_t length, size_t *used)
{
    *used = __memprove_approximate_between(0, length);
    may_be_out_of_range();
    return __memprove_approximate_double();
}

/* Advances past an exponent, if there is one. A long one counts as 1000. */
static int parse_exponent(numeral *text, size_t length)
{
    if ((peek(text, length, 0) | 32) != 'e')
        return 0;
    accumulator sum = {.text = *text};
    sum.text.start++;
    int is_negative = skip_sign(&sum.text, length);
    size_t digits = add_digits(&sum, length);
    if (digits == 0)
        return 0;
    *text = sum.text;
    int exponent = digits > 3 ? 1000 : (int)sum.value;
    return is_negative ? -exponent : exponent;
}

double __memprove_parse_real(const void *string, size_t limit, int unit, size_t *used)
{
    size_t length = __memprove_length(string, limit, unit);
    accumulator sum = {.text = {string, 0, unit, 10}};
    if (!memprove_is_constant(length) || __memprove_first(length, is_unknown, &sum.text) < length ||
        (__memprove_has_foreign_numbers && memprove_guess(1)))
        return approximate_real(length, used);
    skip_space(&sum.text, length);
    int is_negative = skip_sign(&sum.text, length);
    if (is_special(&sum.text, length))
        return approximate_real(length, used);

    size_t whole = add_digits(&sum, length), fraction = 0;
    if (peek(&sum.text, length, 0) == '.') {
        sum.text.start++;
        fraction = add_digits(&sum, length);
    }
    *used = 0;
    if (whole + fraction == 0)
        return 0;
    int exponent = parse_exponent(&sum.text, length) - (int)fraction;
    if (whole + fraction > 15 || exponent < -22 || exponent > 22) {
        double value = approximate_real(length, used);
        *used = sum.text.start;
        return value;
    }
    *used = sum.text.start;
    double value = (double)(long long)sum.value;
    value = exponent < 0 ? value / power_of_ten(-exponent) : value * power_of_ten(exponent);
    return is_negative ? -value : value;
}

/* With a base that is not valid, *end stays as it is. */
static unsigned long long to_integer(const void *string, void *end, int base, int knows_binary,
                                     int unit, int bits, int is_signed)
{
    if ((base < 0) | (base == 1) | (base > 36)) {
        errno = EINVAL;
        return 0;
    }
    size_t used;
    unsigned long long value =
        parse_integer(string, SIZE_MAX, unit, base, knows_binary, bits, is_signed, &used);
    if (end)
        *(void **)end = ADVANCED(string, used, unit);
    return value;
}

static double to_real(const void *string, void *end, int unit)
{
    size_t used;
    double value = __memprove_parse_real(string, SIZE_MAX, unit, &used);
    if (end)
        *(void **)end = ADVANCED(string, used, unit);
    return value;
}

#define INTEGER_PARSER(name, type, character, knows_binary)                                        \
    type name(const character *string, character **end, int base)                                  \
    {                                                                                              \
        return (type)to_integer(string, end, base, knows_binary, sizeof(character),                \
                                8 * sizeof(type), (type) - 1 < 0);                                 \
    }                                                                                              \
    type name##_l(const character *string, character **end, int base, const void *locale)          \
    {                                                                                              \
        memprove_check_read(locale, 1);                                                            \
        return name(string, end, base);                                                            \
    }
#define TO_INTEGER(name, type, character)                                                          \
    INTEGER_PARSER(name, type, character, 0)                                                       \
    INTEGER_PARSER(__isoc23_##name, type, character, 1)

TO_INTEGER(strtol, long, char)
TO_INTEGER(strtoul, unsigned long, char)
TO_INTEGER(strtoll, long long, char)
TO_INTEGER(strtoull, unsigned long long, char)
TO_INTEGER(strtoimax, long long, char)
TO_INTEGER(strtoumax, unsigned long long, char)
TO_INTEGER(wcstol, long, wchar_t)
TO_INTEGER(wcstoul, unsigned long, wchar_t)
TO_INTEGER(wcstoll, long long, wchar_t)
TO_INTEGER(wcstoull, unsigned long long, wchar_t)
TO_INTEGER(wcstoimax, long long, wchar_t)
TO_INTEGER(wcstoumax, unsigned long long, wchar_t)

ALSO_NAMED(strtoll, strtoq);
ALSO_NAMED(strtoull, strtouq);

int atoi(const char *string)
{
    return (int)strtol(string, NULL, 10);
}

long atol(const char *string)
{
    return strtol(string, NULL, 10);
}

long long atoll(const char *string)
{
    return strtoll(string, NULL, 10);
}

double atof(const char *string)
{
    return to_real(string, NULL, NARROW);
}

/* Rounding twice could differ from rounding once, and the range is smaller. */
static float narrowed(double value)
{
    if (IS_KNOWN_TO((float)value == value))
        return (float)value;
    may_be_out_of_range();
    return (float)__memprove_approximate_double();
}

/* Only an integer is sure to have no more digits than the double kept. */
static long double widened(double value)
{
    if (IS_KNOWN_TO((value > -1e15) & (value < 1e15)) && value == (double)(long long)value)
        return value;
    long double other = 0;
    memprove_fill_approximate(&other, sizeof other, NARROW, 0);
    return other;
}

#define TO_REAL(name, type, character, convert)                                                    \
    type name(const character *string, character **end)                                            \
    {                                                                                              \
        return convert(to_real(string, end, sizeof(character)));                                   \
    }                                                                                              \
    type name##_l(const character *string, character **end, const void *locale)                    \
    {                                                                                              \
        memprove_check_read(locale, 1);                                                            \
        return name(string, end);                                                                  \
    }

TO_REAL(strtof, float, char, narrowed)
TO_REAL(strtod, double, char, )
TO_REAL(strtold, long double, char, widened)
TO_REAL(wcstof, float, wchar_t, narrowed)
TO_REAL(wcstod, double, wchar_t, )
TO_REAL(wcstold, long double, wchar_t, widened)
