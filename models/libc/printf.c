/* What a printf format does with its arguments: it checks each one and, for a buffer, produces the
 * text. Lengths are exact, but for real numbers and pointers. So are the characters, but for those
 * and for integers that are not constant, which become arbitrary characters other than 0. */
#include "format.h"

typedef struct printer {
    format_reader format;
    va_list arguments;
    void *to;
    size_t room; /* in characters, without the terminator; SIZE_MAX if there is no limit */
    size_t length;
    int unit, measures, writes;
} printer;

typedef struct specification {
    format_reader *format;
    size_t width, precision;
    int has_precision, size, is_long;
    int pads_right, pads_with_zeros, is_alternate, sign;
} specification;

/* Counts the characters, and returns how many of them fit at *place. */
static size_t reserve(printer *out, size_t count, void **place)
{
    size_t start = out->length;
    out->length += count;
    if (!out->writes || (out->room != SIZE_MAX && start >= out->room))
        return 0;
    *place = ADVANCED(out->to, start, out->unit);
    return out->room == SIZE_MAX ? count : SMALLER(count, out->room - start);
}

static void put_repeated(printer *out, int character, size_t count)
{
    void *place = NULL;
    count = reserve(out, count, &place);
    __memprove_fill(place, character, count, out->unit);
}

static void put_unknown(printer *out, size_t count)
{
    void *place = NULL;
    count = reserve(out, count, &place);
    __memprove_fill_nonzero(place, count, out->unit);
}

typedef struct conversion {
    void *to;
    const void *from;
    int to_unit, from_unit;
} conversion;

static int convert_character(const void *context, size_t index)
{
    const conversion *c = context;
    int character = CHARACTER(c->from, index, c->from_unit);
    SET_CHARACTER(c->to, index, c->to_unit, character);
    return 0;
}

static void put_text(printer *out, const void *text, size_t count, int unit)
{
    void *place = NULL;
    count = reserve(out, count, &place);
    if (unit == out->unit)
        memprove_copy(place, text, count * unit);
    else if (memprove_is_constant(count))
        __memprove_first(count, convert_character, &(conversion){place, text, out->unit, unit});
    else
        __memprove_fill_nonzero(place, count, out->unit);
}

static size_t excess(size_t wanted, size_t present)
{
    return wanted > present ? wanted - present : 0;
}

static void pad(printer *out, const specification *spec, size_t length, int is_right)
{
    if (spec->pads_right == is_right && spec->width != 0)
        put_repeated(out, ' ', excess(spec->width, length));
}

static void print_string(printer *out, const specification *spec, const void *string, int unit)
{
    size_t length =
        __memprove_length(string, spec->has_precision ? spec->precision : SIZE_MAX, unit);
    if (!out->measures)
        return;
    if (unit != out->unit)
        memprove_note_assumption("text that printf converts between char and wchar_t is ASCII");
    pad(out, spec, length, 0);
    put_text(out, string, length, unit);
    pad(out, spec, length, 1);
}

static void print_character(printer *out, const specification *spec)
{
    int character = __builtin_va_arg(out->arguments, int);
    memprove_check_initialised(character);
    if (!out->measures)
        return;
    pad(out, spec, 1, 0);
    put_repeated(out, character, 1);
    pad(out, spec, 1, 1);
}

static void print_unknown(printer *out, const specification *spec, size_t least, size_t most)
{
    if (out->measures)
        put_unknown(out, __memprove_approximate_between(least + excess(spec->width, least),
                                                        most + excess(spec->width, most)));
}

static void print_real(printer *out, const specification *spec, int letter)
{
    int is_long = spec->size == LONG_DOUBLE;
    if (is_long) /* NOLINT(bugprone-branch-clone): the types differ */
        (void)__builtin_va_arg(out->arguments, long double);
    else
        (void)__builtin_va_arg(out->arguments, double);
    size_t precision = spec->has_precision ? spec->precision : letter == 'a' ? 15 : 6;
    /* Besides the precision: a sign, the digits before the point, the point, and an exponent. */
    size_t rest = letter == 'f' ? (is_long ? 4935 : 311) : letter == 'a' ? 12 : 8 + is_long;
    print_unknown(out, spec, 1, precision + rest);
}

typedef struct digit_counter {
    unsigned long long value, power, largest;
    unsigned base;
    size_t count;
} digit_counter;

/* The count is a sum of comparisons, so it costs no paths. */
static int count_digit(void *state)
{
    digit_counter *counter = state;
    if (counter->power > counter->largest / counter->base)
        return 0;
    counter->power *= counter->base;
    int is_reached = counter->value >= counter->power;
    counter->count += is_reached;
    return !memprove_is_constant(is_reached) || is_reached;
}

typedef struct digit_writer {
    unsigned long long value;
    unsigned base;
    int letter;
    char *start;
} digit_writer;

static int write_digit(void *state)
{
    digit_writer *writer = state;
    int digit = (int)(writer->value % writer->base);
    *--writer->start = (char)(digit < 10 ? '0' + digit : writer->letter + digit - 10);
    writer->value /= writer->base;
    return writer->value != 0;
}

static void put_digits(printer *out, unsigned long long value, unsigned base, int letter,
                       size_t count)
{
    if (!out->writes || !memprove_is_constant(value)) {
        put_unknown(out, count);
        return;
    }
    char digits[22];
    digit_writer writer = {value, base, letter == 'X' ? 'A' : 'a', digits + sizeof digits};
    __memprove_repeat(write_digit, &writer);
    put_text(out, writer.start, count, NARROW);
}

static void print_magnitude(printer *out, const specification *spec, unsigned long long value,
                            int bits, int letter, int sign)
{
    unsigned base = letter == 'o' ? 8 : (letter | 32) == 'x' ? 16 : 10;
    digit_counter counter = {value, 1, ~0ULL >> (64 - bits), base, 1};
    __memprove_repeat(count_digit, &counter);
    size_t digits = counter.count, zeros = 0, prefix = 0;
    if (spec->has_precision) {
        digits -= (spec->precision == 0) & (value == 0);
        zeros = excess(spec->precision, digits);
    }
    if (spec->is_alternate && base == 8)
        zeros += (zeros == 0) & ((value != 0) | (digits == 0));
    if (spec->is_alternate && base == 16 && value != 0)
        prefix = 2;
    size_t length = (sign != 0) + prefix + zeros + digits;
    if (spec->pads_with_zeros && !spec->pads_right && !spec->has_precision) {
        size_t more = excess(spec->width, length);
        zeros += more;
        length += more;
    }
    if (!memprove_is_constant(value)) {
        put_unknown(out, spec->width ? length + excess(spec->width, length) : length);
        return;
    }
    pad(out, spec, length, 0);
    put_repeated(out, sign, sign != 0);
    put_text(out, letter == 'X' ? "0X" : "0x", prefix, NARROW);
    put_repeated(out, '0', zeros);
    put_digits(out, value, base, letter, digits);
    pad(out, spec, length, 1);
}

static void print_integer(printer *out, const specification *spec, int letter)
{
    int bits = spec->size == NO_MODIFIER ? 32 : 8 * SMALLER(spec->size, 8);
    unsigned long long value = bits == 64 ? __builtin_va_arg(out->arguments, unsigned long long)
                                          : __builtin_va_arg(out->arguments, unsigned);
    memprove_check_initialised((long long)value);
    if (!out->measures)
        return;
    unsigned long long mask = ~0ULL >> (64 - bits);
    int sign = 0;
    value &= mask;
    if (letter == 'd' || letter == 'i') {
        sign = value > mask / 2 ? '-' : spec->sign;
        if (sign == '-')
            value = mask - value + 1;
    }
    print_magnitude(out, spec, value, bits, letter, sign);
}

static int read_flag(void *state)
{
    specification *spec = state;
    int c = PEEK(spec->format);
    if (c == '-')
        spec->pads_right = 1;
    else if (c == '0')
        spec->pads_with_zeros = 1;
    else if (c == '#')
        spec->is_alternate = 1;
    else if (c == '+' || c == ' ')
        spec->sign = spec->sign == '+' ? '+' : c;
    else if (c != '\'')
        return 0;
    ADVANCE(spec->format, 1);
    return 1;
}

static void read_flags_and_counts(printer *out, specification *spec)
{
    __memprove_repeat(read_flag, spec);
    if (ACCEPT(&out->format, '*')) {
        int width = __builtin_va_arg(out->arguments, int);
        if (out->measures) {
            spec->pads_right |= width < 0;
            spec->width = width < 0 ? -(size_t)width : (size_t)width;
        }
    } else {
        spec->width = __memprove_format_number(&out->format);
    }
    if (!ACCEPT(&out->format, '.'))
        return;
    if (ACCEPT(&out->format, '*')) {
        int precision = __builtin_va_arg(out->arguments, int);
        spec->has_precision = precision >= 0;
        spec->precision = precision;
    } else {
        spec->has_precision = 1;
        spec->precision = __memprove_format_number(&out->format);
    }
}

static void print_conversion(printer *out)
{
    specification spec = {.format = &out->format};
    if (PEEK(&out->format) < 'A')
        read_flags_and_counts(out, &spec);
    spec.size = __memprove_format_modifier(&out->format, &spec.is_long);
    int letter = PEEK(&out->format);
    ADVANCE(&out->format, 1);
    switch (letter) {
    case 's':
    case 'S':
        print_string(out, &spec, __builtin_va_arg(out->arguments, void *),
                     spec.is_long || letter == 'S' ? WIDE : NARROW);
        break;
    case 'd':
    case 'i':
    case 'u':
    case 'o':
    case 'x':
    case 'X':
        print_integer(out, &spec, letter);
        break;
    case 'c':
    case 'C':
        print_character(out, &spec);
        break;
    case '%':
        put_repeated(out, '%', 1);
        break;
    case 'p':
        (void)__builtin_va_arg(out->arguments, void *);
        print_unknown(out, &spec, 3, 3 + 2 * sizeof(void *) + spec.precision);
        break;
    case 'm':
        print_unknown(out, &spec, 0, 64);
        break;
    case 'n':
        __memprove_store_integer(__builtin_va_arg(out->arguments, void *),
                                 out->measures ? out->length : memprove_approximate(31), spec.size);
        break;
    default:
        if (!IN_RANGE(letter | 32, 'e', 'g') && (letter | 32) != 'a')
            memprove_unsupported("the format has a numbered argument or an unknown conversion");
        print_real(out, &spec, letter | 32);
    }
}

/* How many of the next 16 characters are known to be plain text. Most of a format is, so this is
 * written out to take few steps. */
static size_t plain_run(const format_reader *format)
{
    int c;
#define STOP_AT(text, i)                                                                           \
    c = (text)[i];                                                                                 \
    if (!memprove_is_constant(c) || c == '%' || c == 0)                                            \
        return i;
#define STOP_IN_4(text, i)                                                                         \
    STOP_AT(text, i) STOP_AT(text, i + 1) STOP_AT(text, i + 2) STOP_AT(text, i + 3)
#define STOP_IN_16(text)                                                                           \
    STOP_IN_4(text, 0) STOP_IN_4(text, 4) STOP_IN_4(text, 8) STOP_IN_4(text, 12)
    if (format->unit == NARROW) {
        const unsigned char *text = format->next;
        STOP_IN_16(text)
    } else {
        const wchar_t *text = format->next;
        STOP_IN_16(text)
    }
    return 16;
}

static int print_piece(void *state)
{
    printer *out = state;
    size_t count = plain_run(&out->format);
    if (count > 0 && out->measures)
        put_text(out, out->format.next, count, out->unit);
    ADVANCE(&out->format, count);
    if (count == 16)
        return 1;
    if (!ACCEPT(&out->format, '%'))
        return 0;
    print_conversion(out);
    return 1;
}

/* Only the caller can get its own format wrong. The text may be anything, of any length. */
static void print_for_caller(printer *out)
{
    memprove_note_assumption("a format string from the caller fits its arguments, and has no %n");
    memprove_check_read(out->format.next, out->unit);
    if (!out->measures)
        return;
    void *place = NULL;
    size_t count = reserve(out, __memprove_approximate_between(0, __INT_MAX__ + (size_t)1), &place);
    memprove_fill_arbitrary(place, count * out->unit);
}

size_t __memprove_format(void *to, size_t room, int unit, int measures, const void *format,
                         va_list arguments)
{
    printer out = {.format = {format, unit}, .to = to, .unit = unit, .measures = measures};
    if (room != 0) {
        out.writes = 1;
        out.room = room == SIZE_MAX ? room : room - 1;
    }
    __builtin_va_copy(out.arguments, arguments);
    if (memprove_target(format) == MEMPROVE_OUTSIDE_OBJECT)
        print_for_caller(&out);
    else
        __memprove_repeat(print_piece, &out);
    __builtin_va_end(out.arguments);
    if (out.writes)
        SET_CHARACTER(to, room == SIZE_MAX ? out.length : SMALLER(out.length, out.room), unit, 0);
    return out.length;
}
