/* printf's integers. The number of digits is exact, and a term. The digits of a constant are exact
 * too; those of any other number are stand-ins, of which it is known that they are digits. */
#include "printf.h"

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
    if (!out->writes) {
        out->length += count;
        return;
    }
    char digits[64];
    digit_writer writer = {value, base, letter == 'X' ? 'A' : 'a', digits + sizeof digits};
    __memprove_repeat(write_digit, &writer);
    __memprove_put_text(out, writer.start,
                        count == 0 ? 0 : (size_t)(digits + sizeof digits - writer.start), NARROW);
}

static void put_unknown_digits(printer *out, unsigned base, int letter, size_t count)
{
    void *place = NULL;
    count = __memprove_reserve(out, count, &place);
    __memprove_fill_stand_ins(place, count, out->unit);
    unsigned ten = letter == 'X' ? 'A' : 'a';
    memprove_limit(place, count, out->unit, '0', base == 16 ? ten + 5 : '0' + base - 1);
    if (base == 16)
        memprove_limit(place, count, out->unit, ten, '9');
}

static void print_magnitude(printer *out, const specification *spec, unsigned long long value,
                            int bits, int letter, int sign)
{
    unsigned base = letter == 'o' ? 8 : (letter | 32) == 'x' ? 16 : (letter | 32) == 'b' ? 2 : 10;
    digit_counter counter = {value, 1, ~0ULL >> (64 - bits), base, 1};
    __memprove_repeat(count_digit, &counter);
    size_t digits = counter.count, zeros = 0, prefix = 0;
    if (spec->has_precision) {
        digits -= (spec->precision == 0) & (value == 0);
        zeros = EXCESS(spec->precision, digits);
    }
    if (spec->is_alternate && base == 8)
        zeros += (zeros == 0) & ((value != 0) | (digits == 0));
    if (spec->is_alternate && (base == 16 || base == 2) && value != 0)
        prefix = 2;
    size_t length = (sign != 0) + prefix + zeros + digits;
    if (spec->pads_with_zeros && !spec->pads_right && !spec->has_precision) {
        size_t more = EXCESS(spec->width, length);
        zeros += more;
        length += more;
    }
    int is_known = memprove_is_constant(value);
    /* One run of stand-ins costs less than spaces and digits that meet at an unknown place. */
    if (!is_known && !IS_KNOWN_TO(length >= spec->width)) {
        __memprove_put_unknown(out, length + EXCESS(spec->width, length));
        return;
    }
    __memprove_pad(out, spec, length, 0);
    __memprove_put_repeated(out, sign, sign != 0);
    __memprove_put_text(out, (char[]){'0', (char)letter}, prefix, NARROW);
    if (is_known) {
        __memprove_put_repeated(out, '0', zeros);
        put_digits(out, value, base, letter, digits);
    } else {
        put_unknown_digits(out, base, letter, zeros + digits);
    }
    __memprove_pad(out, spec, length, 1);
}

void __memprove_print_integer(printer *out, const specification *spec, int letter)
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
