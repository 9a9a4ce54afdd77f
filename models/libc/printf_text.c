/* printf's strings and characters. A string may not overlap the output, and one of the other width
 * is converted, which in UTF-8 changes its length. */
#include "printf.h"

static size_t start_of(const void *pointer)
{
    return (size_t)pointer - memprove_inspect(pointer, MEMPROVE_OFFSET);
}

/* This costs no paths, and spares most calls those of the test for an overlap. */
static int share_object(const void *first, const void *second)
{
    return memprove_is_constant(start_of(first) - start_of(second)) &&
           start_of(first) == start_of(second);
}

/* The output so far, with this many characters more and a terminator. */
static void check_apart(const printer *out, size_t more, const void *source, size_t size)
{
    size_t length = out->length + more;
    size_t kept = out->room == SIZE_MAX ? length : SMALLER(length, out->room);
    memprove_check_disjoint(out->to, (kept + 1) * out->unit, source, size);
}

static void note_source(printer *out, const void *string, size_t length, size_t size)
{
    if (!out->writes || !share_object(out->to, string))
        return;
    check_apart(out, length, string, size);
    if (out->source_count < REMEMBERED_SOURCES) {
        out->sources[out->source_count].start = string;
        out->sources[out->source_count++].size = size;
    }
}

static int check_source_again(const void *context, size_t index)
{
    const printer *out = context;
    check_apart(out, 0, out->sources[index].start, out->sources[index].size);
    return 0;
}

void __memprove_check_sources(const printer *out)
{
    __memprove_first(out->source_count, check_source_again, out);
}

typedef struct text {
    const void *start;
    int unit;
} text;

static int may_not_be_ascii(const void *context, size_t index)
{
    const text *string = context;
    return !IS_KNOWN_TO(IN_RANGE(CHARACTER(string->start, index, string->unit), 0, 127));
}

/* A character that the locale lacks makes printf fail, and leave its output unfinished. */
static void may_fail_to_convert(void)
{
    if (memprove_guess(1))
        memprove_unsupported("printf may fail to convert this text between char and wchar_t");
}

/* Whether the text may have characters of several bytes, whose conversion changes its length. */
static int may_change_length(text string, size_t length)
{
    if (memprove_is_constant(length) &&
        __memprove_first(length, may_not_be_ascii, &string) == length)
        return 0;
    if (IS_KNOWN_TO(!__memprove_is_utf8)) {
        may_fail_to_convert();
        return 0;
    }
    return 1;
}

static int convert_exactly(printer *out, const specification *spec, const void *from, size_t length,
                           size_t most)
{
    void *converted = memprove_allocate((most + 1) * out->unit, WIDE, MEMPROVE_NOT_FREEABLE);
    size_t count = __memprove_convert_text(converted, from, length, most, out->unit);
    if (count == SIZE_MAX)
        return 0;
    __memprove_pad(out, spec, count, 0);
    __memprove_put_text(out, converted, count, out->unit);
    __memprove_pad(out, spec, count, 1);
    return 1;
}

static void print_converted(printer *out, const specification *spec, const void *from,
                            size_t length)
{
    size_t most = out->unit == WIDE ? length : LONGEST_CHARACTER * length;
    most = spec->has_precision ? SMALLER(most, spec->precision) : most;
    if (!memprove_is_proof() && memprove_is_constant(most) &&
        convert_exactly(out, spec, from, length, most))
        return;
    may_fail_to_convert();
    __memprove_print_unknown(out, spec, 0, most);
}

void __memprove_print_string(printer *out, const specification *spec, const void *string, int unit)
{
    size_t limit = spec->has_precision ? spec->precision : SIZE_MAX;
    size_t length = __memprove_length(string, limit, unit);
    if (!out->measures)
        return;
    note_source(out, string, length, (length + (length < limit)) * unit);
    if (unit != out->unit && may_change_length((text){string, unit}, length)) {
        print_converted(out, spec, string, length);
        return;
    }
    __memprove_pad(out, spec, length, 0);
    __memprove_put_text(out, string, length, unit);
    __memprove_pad(out, spec, length, 1);
}

void __memprove_print_character(printer *out, const specification *spec, int is_wide)
{
    wchar_t character = __builtin_va_arg(out->arguments, int);
    memprove_check_initialised(character);
    if (!out->measures)
        return;
    if (is_wide && out->unit == NARROW && may_change_length((text){&character, WIDE}, 1)) {
        print_converted(out, spec, &character, 1);
        return;
    }
    __memprove_pad(out, spec, 1, 0);
    __memprove_put_repeated(out, character, 1);
    __memprove_pad(out, spec, 1, 1);
}
