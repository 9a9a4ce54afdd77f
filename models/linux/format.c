/* The kernel's printing into buffers. A format is followed to check its strings and to bound the
 * length of the text, which is then any terminated text within those bounds. */
#include "kernel.h"
#include "variadic.h"

/* What an extension of %p prints at most, such as a path or a list of resources. */
enum { LONGEST_POINTER = LONGEST_STRING };

typedef struct text {
    const char *format;
    __builtin_va_list arguments;
    size_t least, most;
    bool splits; /* on the size of a number, for a closer bound */
} text;

typedef struct field {
    text *text;
    size_t width, precision;
    bool has_precision, is_wide, has_prefix;
} field;

void __memprove_repeat(int (*step)(void *), void *state);

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static int read_modifier(void *state)
{
    field *f = state;
    int c = (unsigned char)*f->text->format;
    size_t *count = f->has_precision ? &f->precision : &f->width;
    if (is_digit(c)) {
        *count = 10 * *count + (size_t)(c - '0');
    } else if (c == '*') {
        long given = __builtin_va_arg(f->text->arguments, int);
        *count = (size_t)(given >= 0 ? given : f->has_precision ? 0 : -given);
    } else if (c == '.') {
        f->has_precision = 1;
    } else if (c == 'l' || c == 'L' || c == 'z' || c == 't') {
        f->is_wide = 1;
    } else if (c == '#' || c == '+' || c == ' ') {
        f->has_prefix = 1;
    } else if (c != '-' && c != 'h') {
        return 0;
    }
    f->text->format++;
    return 1;
}

static size_t most_digits(const field *f, unsigned long long value, unsigned base)
{
    if (f->text->splits || IS_CONSTANT(value)) {
        unsigned long long square = (unsigned long long)base * base;
        if (value < square)
            return value < base ? 1 : 2;
        if (value < square * square * base)
            return value < square * base ? 3 : 5;
    }
    return (size_t)(base == 16 ? 8 : 11) << f->is_wide;
}

static void add(const field *f, size_t least, size_t most)
{
    f->text->least += larger(f->width, least);
    f->text->most += larger(f->width, most);
}

static void add_number(const field *f, unsigned base)
{
    unsigned long long value = f->is_wide ? __builtin_va_arg(f->text->arguments, unsigned long long)
                                          : __builtin_va_arg(f->text->arguments, unsigned);
    add(f, larger(f->precision, 1),
        larger(f->precision + (base == 10 && f->precision), most_digits(f, value, base)) +
            (size_t)2 * f->has_prefix);
}

static void add_string(const field *f)
{
    const char *string = __builtin_va_arg(f->text->arguments, const char *);
    size_t limit = f->has_precision ? f->precision : (size_t)-1;
    size_t length = IS_GIVEN(string) ? strnlen(string, limit) : sizeof "(efault)";
    if (IS_CONSTANT(length) || f->text->splits) {
        f->text->least += IS_CONSTANT(length) && IS_GIVEN(string) ? length : 0;
        f->text->most += f->width ? larger(f->width, length) : length;
    } else {
        if (IS_OWN(string) && length > LONGEST_STRING)
            memprove_unsupported("a printed string may be longer than a page");
        add(f, 0, LONGEST_STRING);
    }
}

static int skip_extension(void *state)
{
    text *t = state;
    bool is_part = is_digit(*t->format) || ((*t->format | 32) >= 'a' && (*t->format | 32) <= 'z');
    t->format += is_part;
    return is_part;
}

static void add_pointer(const field *f)
{
    const char *extension = f->text->format;
    (void)__builtin_va_arg(f->text->arguments, void *);
    __memprove_repeat(skip_extension, f->text);
    bool is_short = extension == f->text->format || *extension == 'a' || (*extension | 32) == 'm';
    add(f, 0, is_short ? sizeof "0x0123456789abcdef" : LONGEST_POINTER);
}

static int read_piece(void *state)
{
    text *t = state;
    field f = {.text = t};
    if (!IS_CONSTANT(*t->format))
        memprove_unsupported("a format in kernel code is not a constant");
    if (!*t->format)
        return 0;
    bool is_conversion = *t->format++ == '%';
    if (is_conversion)
        __memprove_repeat(read_modifier, &f);
    int letter = is_conversion ? *t->format++ : '%';
    if (letter == 'c')
        (void)__builtin_va_arg(t->arguments, int);
    if (letter == '%' || letter == 'c')
        add(&f, 1, 1);
    else if (letter == 's')
        add_string(&f);
    else if (letter == 'p')
        add_pointer(&f);
    else if (letter == 'd' || letter == 'i' || letter == 'u')
        add_number(&f, 10);
    else if (letter == 'o' || (letter | 32) == 'x')
        add_number(&f, letter == 'o' ? 8 : 16);
    else
        memprove_unsupported("a format in kernel code has an unknown conversion");
    return 1;
}

static void measure(text *t, const char *format, __builtin_va_list arguments)
{
    t->format = format;
    __builtin_va_copy(t->arguments, arguments);
    __memprove_repeat(read_piece, t);
    __builtin_va_end(t->arguments);
}

static size_t approximately(size_t least, size_t most)
{
    if (IS_CONSTANT(most - least) && least == most)
        return least;
    size_t number = (size_t)memprove_approximate(32);
    memprove_assume(number >= least);
    memprove_assume(number <= most);
    return number;
}

/* An overflow is confirmed only if the shortest text causes it, and ruled out by the longest. */
static int print(char *to, size_t size, bool is_bounded, const char *format,
                 __builtin_va_list arguments)
{
    text t = {.splits = !is_bounded};
    measure(&t, format, arguments);
    size_t least = is_bounded && t.least >= size ? size : t.least + 1;
    size_t most = is_bounded && t.most >= size ? size : t.most + 1;
    if (size) {
        memprove_check_write(to, least);
        memprove_check_write(to, approximately(least, most));
        __memprove_write_any_string(to, most);
    }
    return (int)approximately(t.least, t.most);
}

int vsnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments)
{
    return print(to, size, 1, format, arguments);
}

int vsprintf(char *to, const char *format, __builtin_va_list arguments)
{
    return print(to, 1, 0, format, arguments);
}

int vscnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments)
{
    vsnprintf(to, size, format, arguments);
    return size ? (int)approximately(0, size - 1) : 0;
}

static size_t size_of_text(const char *format, __builtin_va_list arguments)
{
    text t = {0};
    measure(&t, format, arguments);
    return __memprove_string_size(t.least, t.most);
}

static char *with_any_string(char *block, size_t size)
{
    if (block)
        __memprove_write_any_string(block, size);
    return block;
}

char *kvasprintf(gfp_t flags, const char *format, __builtin_va_list arguments)
{
    size_t size = size_of_text(format, arguments);
    return with_any_string(__kmalloc(size, flags), size);
}

char *devm_kvasprintf(void *device, gfp_t flags, const char *format, __builtin_va_list arguments)
{
    size_t size = size_of_text(format, arguments);
    return with_any_string(devm_kmalloc(device, size, flags), size);
}

int snprintf(char *to, size_t size, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsnprintf(to, size, format, arguments));
}

int scnprintf(char *to, size_t size, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vscnprintf(to, size, format, arguments));
}

int sprintf(char *to, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vsprintf(to, format, arguments));
}

char *kasprintf(gfp_t flags, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, kvasprintf(flags, format, arguments));
}

char *devm_kasprintf(void *device, gfp_t flags, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, devm_kvasprintf(device, flags, format, arguments));
}
