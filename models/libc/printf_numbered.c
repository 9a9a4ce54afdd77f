/* Numbered arguments, as in "%2$s %1$d". A va_list only goes forward, and by the types of the
 * arguments that it passes. So the list starts again, and the format is searched for the type of
 * each argument on the way. */
#include "printf.h"

typedef enum argument_type { UNUSED, INTEGER, LONG_LONG, POINTER, REAL, LONG_REAL } argument_type;

typedef struct type_search {
    format_reader format;
    size_t wanted, present; /* the latter is the number of the conversion that is being read */
    int is_in_conversion;
    argument_type type;
} type_search;

static argument_type type_of(int letter, int size)
{
    if (letter == 's' || letter == 'S' || letter == 'p' || letter == 'n')
        return POINTER;
    if (IN_RANGE(letter | 32, 'e', 'g') || (letter | 32) == 'a')
        return size == LONG_DOUBLE ? LONG_REAL : REAL;
    return size >= 8 && letter != 'c' ? LONG_LONG : INTEGER;
}

static int read_on(void *state)
{
    type_search *search = state;
    format_reader *format = &search->format;
    int c = PEEK(format), is_long;
    if (search->is_in_conversion && c >= 'A' && c != 'I') {
        int size = __memprove_format_modifier(format, &is_long);
        if (search->present == search->wanted)
            search->type = type_of(PEEK(format), size);
        search->is_in_conversion = 0;
        return search->type == UNUSED;
    }
    ADVANCE(format, 1);
    if (c == '%' && (search->is_in_conversion = !search->is_in_conversion))
        search->present = __memprove_format_argument_number(format);
    if (c == '*' && search->is_in_conversion &&
        __memprove_format_argument_number(format) == search->wanted)
        search->type = INTEGER;
    return c != 0 && search->type == UNUSED;
}

static int pass_argument(const void *context, size_t index)
{
    printer *out = (printer *)context;
    type_search search = {.format = out->whole_format, .wanted = index + 1};
    __memprove_repeat(read_on, &search);
    switch (search.type) {
    case UNUSED:
        memprove_unsupported("the format leaves out one of its numbered arguments");
    case INTEGER: /* NOLINT(bugprone-branch-clone): the types differ */
        (void)__builtin_va_arg(out->arguments, int);
        break;
    case LONG_LONG:
        (void)__builtin_va_arg(out->arguments, long long);
        break;
    case POINTER:
        (void)__builtin_va_arg(out->arguments, void *);
        break;
    case REAL:
        (void)__builtin_va_arg(out->arguments, double);
        break;
    case LONG_REAL:
        (void)__builtin_va_arg(out->arguments, long double);
    }
    return 0;
}

void __memprove_seek_argument(printer *out, size_t number)
{
    __builtin_va_copy(out->arguments, out->all_arguments);
    __memprove_first(number - 1, pass_argument, out);
}
