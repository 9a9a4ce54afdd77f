/* Follows a scanf format. Where the text can be seen, in a string or a stream's contents, the
 * conversions really parse it. For any other stream, scanf_stream.c chooses what they get. */
#include "scanf.h"

static const void *rest(const scanner *in)
{
    return ADVANCED(in->source, in->position, in->format.unit);
}

static int ends_space(const void *context, size_t index)
{
    const scanner *in = context;
    int c = CHARACTER(rest(in), index, in->format.unit);
    return !IS_SPACE(c);
}

static void skip_space(scanner *in)
{
    if (in->outside) {
        __memprove_outside_space(in);
        return;
    }
    in->position += __memprove_find(in->length - in->position, ends_space, in);
    in->has_looked_on = 1;
}

static int has_input(scanner *in, int can_mismatch)
{
    if (in->outside)
        return __memprove_outside_goes_on(in, can_mismatch);
    in->has_looked_on = 1;
    in->is_at_end = in->position >= in->length;
    return !in->is_at_end;
}

static void *target(scanner *in, const specification *spec)
{
    if (spec->argument != 0) {
        __builtin_va_copy(in->arguments, in->all_arguments);
        for (size_t i = 1; i < spec->argument; i++)
            (void)__builtin_va_arg(in->arguments, void *);
    }
    return __builtin_va_arg(in->arguments, void *);
}

static size_t available(const scanner *in, const specification *spec)
{
    size_t left = in->length - in->position;
    return spec->width == SIZE_MAX ? left : SMALLER(left, spec->width);
}

static int match(scanner *in, int wanted)
{
    if (in->outside)
        return __memprove_outside_literal(in, wanted);
    if (!has_input(in, 1) || CHARACTER(rest(in), 0, in->format.unit) != wanted)
        return 0;
    in->position++;
    in->has_looked_on = 0;
    return 1;
}

/* Unlike strtol, scanf has consumed a "0x" before it sees that no digit follows. */
static size_t dangling_prefix(const scanner *in, size_t used, size_t limit, int base)
{
    int unit = in->format.unit, first = CHARACTER(rest(in), 0, unit);
    if ((base != 0 && base != 16) || used >= limit)
        return 0;
    return (used == 1u + ((first == '-') | (first == '+'))) &&
           (CHARACTER(rest(in), used - 1, unit) == '0') &&
           ((CHARACTER(rest(in), used, unit) | 32) == 'x');
}

static int parse_integer(scanner *in, const specification *spec, int base, int bits, int is_signed,
                         unsigned long long *value)
{
    size_t used, limit = available(in, spec);
    *value =
        __memprove_parse_integer(rest(in), limit, in->format.unit, base, bits, is_signed, &used);
    if (used == 0) {
        int first = CHARACTER(rest(in), 0, in->format.unit);
        in->position += (first == '-') | (first == '+');
        return 0;
    }
    in->position += used + dangling_prefix(in, used, limit, base);
    return 1;
}

static int scan_integer(scanner *in, const specification *spec, int base, int is_signed)
{
    int size = spec->size == NO_MODIFIER ? 4 : SMALLER(spec->size, 8);
    unsigned long long value;
    if (in->outside)
        value = __memprove_outside_integer(in, spec->width, base, size);
    else if (!parse_integer(in, spec, base, size == 8 ? 64 : LONG_BITS, is_signed, &value))
        return 0;
    if (spec->assigns)
        __memprove_store_integer(target(in, spec), value, size);
    return 1;
}

static size_t real_size(const specification *spec)
{
    enum { EXTENDED_SIZE = 10 };
    return spec->size == LONG_DOUBLE ? EXTENDED_SIZE
           : spec->is_long           ? sizeof(double)
                                     : sizeof(float);
}

static int scan_real(scanner *in, const specification *spec)
{
    if (in->outside) {
        __memprove_outside_real(in, spec->width, spec->assigns ? target(in, spec) : NULL,
                                spec->assigns * real_size(spec));
        return 1;
    }
    size_t used, limit = available(in, spec);
    double value = __memprove_parse_real(rest(in), limit, in->format.unit, &used);
    if (used == 0)
        return 0;
    /* An exponent without digits is consumed too. */
    if (used < limit && (CHARACTER(rest(in), used, in->format.unit) | 32) == 'e')
        used = __memprove_approximate_between(used, SMALLER(used + 2, limit));
    in->position += used;
    if (!spec->assigns)
        return 1;
    void *to = target(in, spec);
    if (real_size(spec) == sizeof(double))
        *(double *)to = value;
    else if (real_size(spec) == sizeof(float) && IS_KNOWN_TO((float)value == value))
        *(float *)to = (float)value;
    else
        memprove_fill_approximate(to, real_size(spec), NARROW, 0);
    return 1;
}

typedef struct set_reader {
    format_reader *format;
    character_set *set;
    int previous; /* 0 at the start */
} set_reader;

static int read_member(void *state)
{
    set_reader *reader = state;
    int low = PEEK(reader->format), high = low, member = low;
    if (member == 0)
        memprove_unsupported("the format has a set without its closing bracket");
    ADVANCE(reader->format, 1);
    if (member == ']' && reader->previous)
        return 0;
    int next = PEEK(reader->format);
    if (member == '-' && reader->previous && next != ']' && reader->previous <= next)
        low = reader->previous, high = next;
    __memprove_add_range(reader->set, low, high);
    reader->previous = member;
    return 1;
}

static void read_set(scanner *in, character_set *set)
{
    set->count = 0;
    set->is_negated = ACCEPT(&in->format, '^');
    __memprove_repeat(read_member, &(set_reader){&in->format, set, 0});
}

typedef struct set_search {
    const scanner *in;
    const character_set *set;
} set_search;

static int leaves_set(const void *context, size_t index)
{
    const set_search *search = context;
    return !__memprove_is_member(search->set,
                                 CHARACTER(rest(search->in), index, search->in->format.unit));
}

static int ends_word(const void *in, size_t index)
{
    return !ends_space(in, index);
}

static size_t text_length(scanner *in, const specification *spec, int letter,
                          const character_set *set)
{
    if (in->outside)
        return __memprove_outside_text_length(in, spec->width);
    size_t limit = available(in, spec);
    size_t length = letter == 'c'   ? limit
                    : letter == 's' ? __memprove_find(limit, ends_word, in)
                                    : __memprove_find(limit, leaves_set, &(set_search){in, set});
    in->has_looked_on = length < spec->width;
    return length;
}

static void take_text(scanner *in, void *to, size_t length, int unit)
{
    if (to && unit == in->format.unit)
        memprove_copy(to, rest(in), length * unit);
    else if (to)
        __memprove_fill_stand_ins(to, length, unit);
    in->position += length;
}

static int scan_text(scanner *in, const specification *spec, int letter, const character_set *set)
{
    size_t length = text_length(in, spec, letter, set);
    if (length == 0)
        return 0;
    int unit = spec->is_long ? WIDE : NARROW;
    void *to = spec->assigns ? target(in, spec) : NULL;
    if (spec->assigns && spec->allocates && !(to = *(void **)to = malloc((length + 1) * unit)))
        return 0;
    if (spec->assigns)
        memprove_check_write(to, unit);
    if (in->outside)
        __memprove_outside_text(in, spec, to, length, set, letter == 's');
    else
        take_text(in, to, length, unit);
    if (spec->assigns && letter != 'c')
        SET_CHARACTER(to, length, unit, 0);
    return 1;
}

static int scan_set(scanner *in, const specification *spec)
{
    character_set set;
    read_set(in, &set);
    return scan_text(in, spec, '[', &set);
}

static int scan_value(scanner *in, specification *spec, int letter)
{
    switch (letter) {
    case 'd':
        return scan_integer(in, spec, 10, 1);
    case 'i':
        return scan_integer(in, spec, 0, 1);
    case 'u':
        return scan_integer(in, spec, 10, 0);
    case 'o':
        return scan_integer(in, spec, 8, 0);
    case 'p':
        spec->size = sizeof(void *);
        return scan_integer(in, spec, 16, 0);
    case 'x':
    case 'X':
        return scan_integer(in, spec, 16, 0);
    case 'c':
        spec->width = spec->width == SIZE_MAX ? 1 : spec->width;
        return scan_text(in, spec, letter, NULL);
    case 's':
        return scan_text(in, spec, letter, NULL);
    case '[':
        return scan_set(in, spec);
    default:
        if (!IN_RANGE(letter | 32, 'e', 'g') && (letter | 32) != 'a')
            memprove_unsupported("the format has an unknown conversion");
        return scan_real(in, spec);
    }
}

static int store_position(scanner *in, const specification *spec)
{
    if (in->may_have_stopped && !has_input(in, 1))
        return 0;
    if (spec->assigns)
        __memprove_store_integer(target(in, spec),
                                 in->is_position_vague
                                     ? __memprove_approximate_between(in->position, LARGEST_OBJECT)
                                     : in->position,
                                 spec->size);
    return 1;
}

static int scan_conversion(scanner *in)
{
    specification spec = {.argument = __memprove_format_argument_number(&in->format)};
    spec.assigns = !ACCEPT(&in->format, '*');
    spec.width = __memprove_format_number(&in->format);
    spec.width = spec.width ? spec.width : SIZE_MAX;
    spec.allocates = ACCEPT(&in->format, 'm');
    spec.size = __memprove_format_modifier(&in->format, &spec.is_long);
    int letter = PEEK(&in->format);
    ADVANCE(&in->format, 1);
    if (letter == 'n')
        return store_position(in, &spec);
    if (letter != 'c' && letter != '[')
        skip_space(in);
    if (letter == '%')
        return match(in, '%');
    if (!has_input(in, letter != 'c' && letter != 's') || !scan_value(in, &spec, letter))
        return 0;
    in->assigned += spec.assigns;
    return 1;
}

static int scan_directive(void *state)
{
    scanner *in = state;
    int c = PEEK(&in->format);
    if (c == 0)
        return 0;
    ADVANCE(&in->format, 1);
    if (c == '%')
        return scan_conversion(in);
    if (!IS_SPACE(c))
        return match(in, c);
    skip_space(in);
    return 1;
}

static int scan(scanner *in, va_list arguments)
{
    __builtin_va_copy(in->arguments, arguments);
    __builtin_va_copy(in->all_arguments, arguments);
    __memprove_repeat(scan_directive, in);
    __builtin_va_end(in->all_arguments);
    __builtin_va_end(in->arguments);
    if (in->outside)
        __memprove_outside_done(in);
    return in->assigned ? in->assigned : -in->is_at_end;
}

int __memprove_scan_string(const void *source, const void *format, int unit, va_list arguments)
{
    scanner in = {.format = {format, unit}, .source = source};
    in.length = __memprove_length(source, SIZE_MAX, unit);
    return scan(&in, arguments);
}

static int scan_contents(scanner *in, stream_state *state, va_list arguments)
{
    const char *bytes;
    in->length = __memprove_readable(state, &bytes);
    in->source = bytes;
    int result = scan(in, arguments);
    state->position += in->position;
    if (in->has_looked_on && in->position >= in->length)
        __memprove_note_end_of_contents(state);
    return result;
}

int __memprove_scan_stream(FILE *stream, const void *format, int unit, va_list arguments)
{
    scanner in = {.format = {format, unit}};
    if (unit == WIDE)
        __memprove_wide_stream(stream);
    stream_state *state = __memprove_begin_reading(stream);
    if (state->kind)
        return scan_contents(&in, state, arguments);
    in.outside = state;
    return scan(&in, arguments);
}
