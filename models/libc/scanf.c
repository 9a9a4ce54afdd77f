/* The scanf family. From a string, the conversions really parse. From a stream, each may fail or
 * store any value, and a string conversion without a width stores a string of any length. */
#include "format.h"

typedef struct scanner {
    format_reader format;
    va_list arguments;
    const void *source; /* NULL for a stream */
    size_t length, position;
    int assigned, is_at_end;
} scanner;

typedef struct specification {
    size_t width; /* SIZE_MAX if there is none */
    int size, is_long, assigns, allocates;
} specification;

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
    if (in->source)
        in->position += __memprove_find(in->length - in->position, ends_space, in);
}

static int has_input(scanner *in)
{
    if (in->source)
        in->is_at_end = in->position >= in->length;
    else if (memprove_input("scanf stops", 1, 0)) {
        in->is_at_end = (int)memprove_input("scanf is at the end", 1, 0);
        return 0;
    }
    return !in->is_at_end;
}

static size_t available(const scanner *in, const specification *spec)
{
    size_t left = in->length - in->position;
    return spec->width == SIZE_MAX ? left : SMALLER(left, spec->width);
}

static int match(scanner *in, int wanted)
{
    if (!has_input(in) || (in->source && CHARACTER(rest(in), 0, in->format.unit) != wanted))
        return 0;
    in->position++;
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

static int scan_integer(scanner *in, const specification *spec, int base, int is_signed)
{
    int size = spec->size == NO_MODIFIER ? 4 : SMALLER(spec->size, 8);
    unsigned long long value;
    if (in->source) {
        size_t used, limit = available(in, spec);
        value = __memprove_parse_integer(rest(in), limit, in->format.unit, base,
                                         size == 8 ? 64 : LONG_BITS, is_signed, &used);
        if (used == 0)
            return 0;
        in->position += used + dangling_prefix(in, used, limit, base);
    } else if (size == 8) {
        value = memprove_input("scanf", 64, 1);
    } else {
        value = memprove_input("scanf", 32, 1);
    }
    if (!in->source && spec->width < 10 && base == 10) {
        static const long long bounds[] = {0,     9,      99,      999,      9999,
                                           99999, 999999, 9999999, 99999999, 999999999};
        memprove_assume((long long)value <= bounds[spec->width]);
        memprove_assume((long long)value >= -bounds[spec->width - 1]);
    }
    if (spec->assigns)
        __memprove_store_integer(__builtin_va_arg(in->arguments, void *), value, size);
    return 1;
}

static int scan_real(scanner *in, const specification *spec)
{
    double value = 0;
    if (in->source) {
        size_t used, limit = available(in, spec);
        value = __memprove_parse_real(rest(in), limit, in->format.unit, &used);
        if (used == 0)
            return 0;
        /* An exponent without digits is consumed too. */
        if (used < limit && (CHARACTER(rest(in), used, in->format.unit) | 32) == 'e')
            used = __memprove_approximate_between(used, SMALLER(used + 2, limit));
        in->position += used;
    }
    if (!spec->assigns)
        return 1;
    void *to = __builtin_va_arg(in->arguments, void *);
    if (spec->size == LONG_DOUBLE)
        memprove_fill_arbitrary(to, 10);
    else if (!in->source)
        memprove_fill_arbitrary(to, spec->is_long ? sizeof(double) : sizeof(float));
    else if (spec->is_long)
        *(double *)to = value;
    else
        *(float *)to = (float)__memprove_approximate_double();
    return 1;
}

/* The text between the brackets of %[...], without its caret. */
typedef struct character_set {
    const scanner *in;
    format_reader members;
    size_t count;
    int is_negated;
} character_set;

static int ends_set(const void *context, size_t index)
{
    format_reader member = ((const character_set *)context)->members;
    ADVANCE(&member, index);
    if (PEEK(&member) == 0)
        memprove_unsupported("the format has a set without its closing bracket");
    return index > 0 && PEEK(&member) == ']';
}

typedef struct membership {
    const character_set *set;
    size_t index;
    int character, is_member;
} membership;

static int try_next_member(void *state)
{
    membership *test = state;
    const format_reader *members = &test->set->members;
    size_t i = test->index++;
    int low = CHARACTER(members->next, i, members->unit), high = low;
    if (low == '-' && i > 0 && i + 1 < test->set->count) {
        int before = CHARACTER(members->next, i - 1, members->unit);
        int after = CHARACTER(members->next, i + 1, members->unit);
        if (before <= after)
            low = before, high = after;
    }
    test->is_member |= IN_RANGE(test->character, low, high);
    return test->index < test->set->count;
}

static int leaves_set(const void *context, size_t index)
{
    const character_set *set = context;
    membership test = {set, 0, CHARACTER(rest(set->in), index, set->members.unit), 0};
    __memprove_repeat(try_next_member, &test);
    return test.is_member == set->is_negated;
}

static int ends_word(const void *in, size_t index)
{
    return !ends_space(in, index);
}

static size_t text_length(scanner *in, const specification *spec, int letter)
{
    character_set set = {.in = in};
    if (letter == '[') {
        set.is_negated = ACCEPT(&in->format, '^');
        set.members = in->format;
        set.count = __memprove_first(SIZE_MAX, ends_set, &set);
        ADVANCE(&in->format, set.count + 1);
    }
    if (!in->source)
        return INPUT_BETWEEN("length of the scanned text", 1,
                             SMALLER(spec->width, __INT_MAX__ / 4));
    size_t limit = available(in, spec);
    return letter == 'c'   ? limit
           : letter == 's' ? __memprove_find(limit, ends_word, in)
                           : __memprove_find(limit, leaves_set, &set);
}

static int scan_text(scanner *in, const specification *spec, int letter)
{
    size_t length = text_length(in, spec, letter);
    if (length == 0)
        return 0;
    const void *from = rest(in);
    in->position += length;
    if (!spec->assigns)
        return 1;
    int unit = spec->is_long ? WIDE : NARROW;
    void *to = __builtin_va_arg(in->arguments, void *);
    if (spec->allocates && !(to = *(void **)to = malloc((length + 1) * unit)))
        return 0;
    if (!in->source)
        memprove_fill_arbitrary(to, length * unit);
    else if (unit == in->format.unit)
        memprove_copy(to, from, length * unit);
    else
        __memprove_fill_nonzero(to, length, unit);
    if (letter != 'c')
        SET_CHARACTER(to, length, unit, 0);
    return 1;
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
        return scan_text(in, spec, letter);
    case 's':
    case '[':
        return scan_text(in, spec, letter);
    default:
        if (!IN_RANGE(letter | 32, 'e', 'g') && (letter | 32) != 'a')
            memprove_unsupported("the format has a numbered argument or an unknown conversion");
        return scan_real(in, spec);
    }
}

static int scan_conversion(scanner *in)
{
    specification spec = {.assigns = !ACCEPT(&in->format, '*')};
    spec.width = __memprove_format_number(&in->format);
    spec.width = spec.width ? spec.width : SIZE_MAX;
    spec.allocates = ACCEPT(&in->format, 'm');
    spec.size = __memprove_format_modifier(&in->format, &spec.is_long);
    int letter = PEEK(&in->format);
    ADVANCE(&in->format, 1);
    if (letter == 'n') {
        if (spec.assigns)
            __memprove_store_integer(__builtin_va_arg(in->arguments, void *),
                                     in->source ? in->position : memprove_approximate(31),
                                     spec.size);
        return 1;
    }
    if (letter != 'c' && letter != '[')
        skip_space(in);
    if (letter == '%')
        return match(in, '%');
    if (!has_input(in) || !scan_value(in, &spec, letter))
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
    /* In a stream, a literal that fails looks like the failure of the next conversion. */
    if (IS_SPACE(c) || !in->source) {
        skip_space(in);
        return 1;
    }
    return match(in, c);
}

static int scan(const void *source, const void *format, int unit, va_list arguments)
{
    scanner in = {.format = {format, unit}, .source = source};
    if (source)
        in.length = __memprove_length(source, SIZE_MAX, unit);
    __builtin_va_copy(in.arguments, arguments);
    __memprove_repeat(scan_directive, &in);
    __builtin_va_end(in.arguments);
    return in.assigned ? in.assigned : -in.is_at_end;
}

static int scan_stream(FILE *stream, const void *format, int unit, va_list arguments)
{
    __memprove_use_stream(stream);
    return scan(NULL, format, unit, arguments);
}

static int scan_string(const void *source, const void *format, int unit, va_list arguments)
{
    memprove_check_read(source, unit);
    return scan(source, format, unit, arguments);
}

/* glibc's headers rename these functions to __isoc99_NAME. */
#define SCAN_FUNCTIONS(prefix, w, character)                                                       \
    int prefix##v##w##scanf(const character *format, va_list arguments)                            \
    {                                                                                              \
        return scan(NULL, format, sizeof(character), arguments);                                   \
    }                                                                                              \
    int prefix##vf##w##scanf(FILE *stream, const character *format, va_list arguments)             \
    {                                                                                              \
        return scan_stream(stream, format, sizeof(character), arguments);                          \
    }                                                                                              \
    int prefix##vs##w##scanf(const character *source, const character *format, va_list arguments)  \
    {                                                                                              \
        return scan_string(source, format, sizeof(character), arguments);                          \
    }                                                                                              \
    int prefix##w##scanf(const character *format, ...)                                             \
    {                                                                                              \
        FORWARD_ARGUMENTS(format, scan(NULL, format, sizeof(character), arguments));               \
    }                                                                                              \
    int prefix##f##w##scanf(FILE *stream, const character *format, ...)                            \
    {                                                                                              \
        FORWARD_ARGUMENTS(format, scan_stream(stream, format, sizeof(character), arguments));      \
    }                                                                                              \
    int prefix##s##w##scanf(const character *source, const character *format, ...)                 \
    {                                                                                              \
        FORWARD_ARGUMENTS(format, scan_string(source, format, sizeof(character), arguments));      \
    }

SCAN_FUNCTIONS(, , char)
SCAN_FUNCTIONS(, w, wchar_t)
SCAN_FUNCTIONS(__isoc99_, , char)
SCAN_FUNCTIONS(__isoc99_, w, wchar_t)
