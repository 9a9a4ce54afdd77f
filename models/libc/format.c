/* The pieces of a conversion specification. */
#include "format.h"

int __memprove_format_peek(const format_reader *format)
{
    int c = CHARACTER(format->next, 0, format->unit);
    if (!memprove_is_constant(c))
        memprove_unsupported("the format string is not known; pass a literal");
    return c;
}

int __memprove_format_accept(format_reader *format, int wanted)
{
    if (PEEK(format) != wanted)
        return 0;
    ADVANCE(format, 1);
    return 1;
}

typedef struct number_reader {
    format_reader *format;
    size_t value;
} number_reader;

static int read_digit(void *state)
{
    number_reader *reader = state;
    int c = PEEK(reader->format);
    if (!IN_RANGE(c, '0', '9'))
        return 0;
    reader->value = reader->value * 10 + (c - '0');
    ADVANCE(reader->format, 1);
    return 1;
}

size_t __memprove_format_number(format_reader *format)
{
    number_reader reader = {format, 0};
    if (read_digit(&reader))
        __memprove_repeat(read_digit, &reader);
    return reader.value;
}

size_t __memprove_format_argument_number(format_reader *format)
{
    if (!IN_RANGE(PEEK(format), '1', '9'))
        return 0;
    format_reader ahead = *format;
    size_t number = __memprove_format_number(&ahead);
    if (!ACCEPT(&ahead, '$'))
        return 0;
    *format = ahead;
    return number;
}

int __memprove_format_modifier(format_reader *format, int *is_long)
{
    int c = PEEK(format);
    *is_long = c == 'l';
    switch (c) {
    case 'h':
        ADVANCE(format, 1);
        return ACCEPT(format, 'h') ? 1 : 2;
    case 'l':
        ADVANCE(format, 1);
        return ACCEPT(format, 'l') ? 8 : sizeof(long);
    case 'j':
    case 'q':
        ADVANCE(format, 1);
        return 8;
    case 'z':
    case 'Z':
    case 't':
        ADVANCE(format, 1);
        return sizeof(size_t);
    case 'L':
        ADVANCE(format, 1);
        return LONG_DOUBLE;
    default:
        return NO_MODIFIER;
    }
}

void __memprove_store_integer(void *to, unsigned long long value, int size)
{
    if (size == 1)
        *(char *)to = (char)value;
    else if (size == 2)
        *(short *)to = (short)value;
    else if (size < 8)
        *(int *)to = (int)value;
    else
        *(unsigned long long *)to = value;
}
