/* What a printf format does with its arguments: it checks each one and, for a buffer, produces the
 * text. Lengths are exact, but for real numbers and pointers. So are the characters, but for those
 * and for the digits of integers that are not constant, which are stand-ins. */
#include "printf.h"

size_t __memprove_reserve(printer *out, size_t count, void **place)
{
    size_t start = out->length;
    out->length += count;
    if (!out->writes || (out->room != SIZE_MAX && start >= out->room))
        return 0;
    *place = ADVANCED(out->to, start, out->unit);
    return out->room == SIZE_MAX ? count : SMALLER(count, out->room - start);
}

void __memprove_put_repeated(printer *out, int character, size_t count)
{
    void *place = NULL;
    count = __memprove_reserve(out, count, &place);
    __memprove_fill(place, character, count, out->unit);
}

void __memprove_put_unknown(printer *out, size_t count)
{
    void *place = NULL;
    count = __memprove_reserve(out, count, &place);
    __memprove_fill_stand_ins(place, count, out->unit);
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

void __memprove_put_text(printer *out, const void *text, size_t count, int unit)
{
    void *place = NULL;
    count = __memprove_reserve(out, count, &place);
    if (unit == out->unit)
        memprove_move(place, text, count * unit);
    else if (memprove_is_constant(count))
        __memprove_first(count, convert_character, &(conversion){place, text, out->unit, unit});
    else
        __memprove_fill_stand_ins(place, count, out->unit);
}

void __memprove_pad(printer *out, const specification *spec, size_t length, int is_right)
{
    if (spec->pads_right == is_right && spec->width != 0)
        __memprove_put_repeated(out, ' ', EXCESS(spec->width, length));
}

void __memprove_print_unknown(printer *out, const specification *spec, size_t least, size_t most)
{
    if (out->measures)
        __memprove_put_unknown(out,
                               __memprove_approximate_between(least + EXCESS(spec->width, least),
                                                              most + EXCESS(spec->width, most)));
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
    __memprove_print_unknown(out, spec, 1, precision + rest);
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
    else if (c == '\'' || c == 'I')
        spec->follows_locale = 1;
    else
        return 0;
    ADVANCE(spec->format, 1);
    return 1;
}

static int read_count_argument(printer *out)
{
    size_t number = __memprove_format_argument_number(&out->format);
    if (number != 0)
        __memprove_seek_argument(out, number);
    return __builtin_va_arg(out->arguments, int);
}

static void read_flags_and_counts(printer *out, specification *spec)
{
    __memprove_repeat(read_flag, spec);
    if (ACCEPT(&out->format, '*')) {
        int width = read_count_argument(out);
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
        int precision = read_count_argument(out);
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
    int first = PEEK(&out->format);
    if (first < 'A' || first == 'I') {
        size_t number = __memprove_format_argument_number(&out->format);
        read_flags_and_counts(out, &spec);
        if (number != 0)
            __memprove_seek_argument(out, number);
    }
    spec.size = __memprove_format_modifier(&out->format, &spec.is_long);
    if (spec.follows_locale && out->measures && __memprove_has_foreign_numbers && memprove_guess(1))
        memprove_unsupported("the locale may group or spell the digits that printf writes");
    int letter = PEEK(&out->format);
    ADVANCE(&out->format, 1);
    switch (letter) {
    case 's':
    case 'S':
        __memprove_print_string(out, &spec, __builtin_va_arg(out->arguments, void *),
                                spec.is_long || letter == 'S' ? WIDE : NARROW);
        break;
    case 'd':
    case 'i':
    case 'u':
    case 'o':
    case 'x':
    case 'X':
    case 'b':
    case 'B':
        __memprove_print_integer(out, &spec, letter);
        break;
    case 'c':
    case 'C':
        __memprove_print_character(out, &spec, spec.is_long || letter == 'C');
        break;
    case '%':
        __memprove_put_repeated(out, '%', 1);
        break;
    case 'p':
        (void)__builtin_va_arg(out->arguments, void *);
        __memprove_print_unknown(out, &spec, 3, 3 + 2 * sizeof(void *) + spec.precision);
        break;
    case 'm':
        __memprove_print_unknown(out, &spec, 0, 64);
        break;
    case 'n':
        __memprove_store_integer(__builtin_va_arg(out->arguments, void *),
                                 out->measures ? out->length : memprove_approximate(31), spec.size);
        break;
    default:
        if (!IN_RANGE(letter | 32, 'e', 'g') && (letter | 32) != 'a')
            memprove_unsupported("the format has an unknown conversion");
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
        __memprove_put_text(out, out->format.next, count, out->unit);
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
    size_t count =
        __memprove_reserve(out, __memprove_approximate_between(0, __INT_MAX__ + (size_t)1), &place);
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
    out.whole_format = out.format;
    __builtin_va_copy(out.arguments, arguments);
    __builtin_va_copy(out.all_arguments, arguments);
    if (memprove_target(format) == MEMPROVE_OUTSIDE_OBJECT)
        print_for_caller(&out);
    else
        __memprove_repeat(print_piece, &out);
    /* Where a va_list is an array, the caller's has moved on too. */
    __builtin_va_copy(arguments, out.arguments);
    __builtin_va_end(out.all_arguments);
    __builtin_va_end(out.arguments);
    if (out.source_count > 0)
        __memprove_check_sources(&out);
    if (out.writes)
        SET_CHARACTER(to, room == SIZE_MAX ? out.length : SMALLER(out.length, out.room), unit, 0);
    return out.length;
}
