/* The kernel's printing. A format is followed to check what its arguments point to and to bound the
 * length of the text, which is then any text within those bounds. Nothing is written after its 0.
 */
#include "kernel.h"
#include "variadic.h"

/* What an extension of %p prints at most, such as a path or a list of resources. */
enum { LONGEST_POINTER = LONGEST_STRING };
enum { LARGEST_BUFFER = 0x7fffffff, MOST_HEX_BYTES = 64, ROOMY_BUFFER = 1024 };

typedef struct text {
    const char *format;
    __builtin_va_list arguments;
    size_t least, most;
    bool is_unbounded;  /* nothing cuts the text short */
    bool splits;        /* on the size of a number, for a closer bound */
    bool only_checks;   /* the length does not matter */
    bool may_hold_zero; /* a %c may print one */
} text;

typedef struct field {
    text *text;
    size_t width, precision;
    unsigned halvings; /* of an int, by h */
    bool has_width, has_precision, is_wide, has_prefix;
} field;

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
    f->has_width |= !f->has_precision && (c == '*' || (is_digit(c) && c != '0'));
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
    } else if (c == 'h') {
        f->halvings++;
    } else if (c != '-') {
        return 0;
    }
    f->text->format++;
    return 1;
}

static size_t most_digits(const field *f, unsigned long long value, unsigned base)
{
    if (f->text->splits) {
        unsigned long long square = (unsigned long long)base * base;
        if (value < square)
            return value < base ? 1 : 2;
        if (value < square * square * base)
            return value < square * base ? 3 : 5;
    }
    if (memprove_is_known(value <= 0xff))
        return base == 16 ? 2 : 3;
    if (memprove_is_known(value <= 0xffff))
        return base == 16 ? 4 : base == 10 ? 5 : 6;
    return (size_t)(base == 16 ? 8 : 11) << f->is_wide;
}

struct digits {
    unsigned long long rest;
    unsigned base;
    size_t count;
};

static int count_digit(void *state)
{
    struct digits *digits = state;
    digits->count++;
    return (digits->rest /= digits->base) != 0;
}

static void add(const field *f, size_t least, size_t most)
{
    f->text->least += larger(f->width, least);
    f->text->most += larger(f->width, most);
}

static void add_number(const field *f, unsigned base, bool is_signed)
{
    unsigned long long value = f->is_wide ? __builtin_va_arg(f->text->arguments, unsigned long long)
                                          : __builtin_va_arg(f->text->arguments, unsigned);
    if (f->text->only_checks)
        return;
    if (f->halvings == 1)
        value = is_signed ? (unsigned)(short)value : (unsigned short)value;
    else if (f->halvings)
        value = is_signed ? (unsigned)(signed char)value : (unsigned char)value;
    size_t prefix = (size_t)2 * f->has_prefix;
    if (!IS_CONSTANT(value)) {
        add(f, larger(f->precision, 1),
            larger(f->precision + (is_signed && f->precision), most_digits(f, value, base)) +
                prefix);
        return;
    }
    long long number = f->is_wide ? (long long)value : (int)value;
    bool is_negative = is_signed && number < 0;
    struct digits digits = {is_negative ? -(unsigned long long)number : value, base, 0};
    __memprove_repeat(count_digit, &digits);
    size_t length = larger(f->precision, digits.count) + is_negative;
    add(f, length, length + prefix);
}

/* NULL and error pointers print as "(null)" and "(efault)". */
static void add_string(const field *f)
{
    const char *string = __builtin_va_arg(f->text->arguments, const char *);
    size_t limit = f->has_precision ? f->precision : (size_t)-1;
    if (!IS_GIVEN(string)) {
        add(f, 0, sizeof "(efault)" - 1);
        return;
    }
    if (f->text->only_checks && !IS_OWN(string))
        return;
    size_t length = strnlen(string, limit);
    if (f->text->only_checks)
        return;
    if (IS_CONSTANT(length)) {
        add(f, length, length);
    } else if (IS_OWN(string)) {
        f->text->least += f->has_width ? larger(f->width, length) : length;
        f->text->most += f->has_width ? larger(f->width, length) : length;
    } else {
        add(f, 0, f->text->is_unbounded && !f->has_width ? 0 : LONGEST_STRING);
        f->text->most += f->text->is_unbounded && !f->has_width ? length : 0;
    }
}

static int skip_extension(void *state)
{
    text *t = state;
    bool is_part = is_digit(*t->format) || ((*t->format | 32) >= 'a' && (*t->format | 32) <= 'z');
    t->format += is_part;
    return is_part;
}

/* How many bytes an extension of %p reads; at least one of a struct that only the kernel knows. */
static size_t pointed_size(const field *f, const char *extension)
{
    size_t count = f->has_width ? f->width : 1;
    switch (*extension) {
    case 'M':
    case 'm':
        return 6;
    case 'I':
    case 'i':
        return extension[1] == '4' ? 4 : extension[1] == '6' ? 16 : 2;
    case 'U':
        return 16;
    case 'a':
        return sizeof(long);
    case '4':
        return 4;
    case 'h':
        return count < MOST_HEX_BYTES ? count : MOST_HEX_BYTES;
    case 'E':
        return count;
    case 'b':
        return ALIGN(f->width, 64) / 8;
    case 'R':
    case 'r':
    case 'O':
    case 'C':
    case 'D':
    case 'd':
    case 'V':
        return 1;
    default:
        return 0;
    }
}

static void add_pointer(const field *f)
{
    const char *extension = f->text->format;
    const void *pointer = __builtin_va_arg(f->text->arguments, void *);
    __memprove_repeat(skip_extension, f->text);
    bool is_plain = extension == f->text->format || *extension == 'x' || *extension == 'K';
    size_t size = is_plain ? 0 : pointed_size(f, extension);
    if (IS_OWN(pointer))
        memprove_check_read(pointer, size);
    if (*extension == 'V' && IS_OWN(pointer) && HAS("va_format.va"))
        __memprove_check_arguments(GET(const char *, pointer, "va_format.fmt"),
                                   *GET(__builtin_va_list *, pointer, "va_format.va"));
    if (*extension == 'h')
        f->text->most += 3 * size + sizeof "(efault)";
    else if (is_plain || *extension == 'a' || (*extension | 32) == 'm')
        add(f, 0, sizeof "0x0123456789abcdef" - 1);
    else if (*extension == 'U' || ((*extension | 32) == 'i' && size > 2))
        add(f, 0, size == 4 ? sizeof "255.255.255.255" - 1 : sizeof "ffff:" * 9);
    else
        add(f, 0, LONGEST_POINTER);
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
        t->may_hold_zero |= !memprove_is_known((char)__builtin_va_arg(t->arguments, int));
    if (letter == '%' || letter == 'c')
        add(&f, 1, 1);
    else if (letter == 's')
        add_string(&f);
    else if (letter == 'p')
        add_pointer(&f);
    else if (letter == 'd' || letter == 'i' || letter == 'u')
        add_number(&f, 10, letter != 'u');
    else if (letter == 'o' || (letter | 32) == 'x')
        add_number(&f, letter == 'o' ? 8 : 16, 0);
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

void __memprove_check_arguments(const char *format, __builtin_va_list arguments)
{
    text t = {.only_checks = 1};
    if (IS_OWN(format) && IS_CONSTANT(*format))
        measure(&t, format, arguments);
}

static void write_text(const text *t, char *to, size_t length)
{
    __memprove_write_string(to, length);
    if (t->may_hold_zero)
        memprove_fill_approximate(to, length, 1, 0);
}

typedef struct lengths {
    size_t whole, written;
} lengths;

/* In a buffer such as a page, a few digits more or less do not matter. */
static bool is_roomy(const char *buffer)
{
    return memprove_is_known(memprove_inspect(buffer, MEMPROVE_SIZE) >= ROOMY_BUFFER);
}

/* An overflow is confirmed only if the shortest text causes it, and ruled out by the longest. The
 * kernel takes a size beyond INT_MAX for a mistake, and writes nothing. */
static lengths print(char *to, size_t size, const char *format, __builtin_va_list arguments)
{
    if (size > LARGEST_BUFFER)
        return (lengths){0};
    bool is_unbounded = IS_CONSTANT(size) && size == LARGEST_BUFFER;
    text t = {.is_unbounded = is_unbounded, .splits = is_unbounded && !is_roomy(to)};
    measure(&t, format, arguments);
    lengths result = {.whole = __memprove_approximately(t.least, t.most)};
    if (!size)
        return result;
    if (is_unbounded || memprove_is_known(t.most < size)) {
        result.written = result.whole;
    } else if (t.least >= size) {
        result.written = size - 1;
    } else {
        result.written = __memprove_approximately(t.least, size - 1);
        memprove_assume(result.written <= result.whole);
    }
    memprove_check_write(to, (is_unbounded || t.least < size ? t.least : size - 1) + 1);
    write_text(&t, to, result.written);
    return result;
}

int vsnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments)
{
    return (int)print(to, size, format, arguments).whole;
}

int vsprintf(char *to, const char *format, __builtin_va_list arguments)
{
    return vsnprintf(to, LARGEST_BUFFER, format, arguments);
}

int vscnprintf(char *to, size_t size, const char *format, __builtin_va_list arguments)
{
    return (int)print(to, size, format, arguments).written;
}

/* These two know that the buffer is a page, and refuse an offset outside it. */
int sysfs_emit_at(char *page, int offset, const char *format, ...)
{
    if ((unsigned)offset >= PAGE_SIZE || (IS_OWN(page) && memprove_inspect(page, MEMPROVE_OFFSET)))
        return 0;
    FORWARD_ARGUMENTS(format,
                      vscnprintf(page + offset, PAGE_SIZE - (size_t)offset, format, arguments));
}

int sysfs_emit(char *page, const char *format, ...)
{
    if (IS_OWN(page) && memprove_inspect(page, MEMPROVE_OFFSET))
        return 0;
    FORWARD_ARGUMENTS(format, vscnprintf(page, PAGE_SIZE, format, arguments));
}

static char *print_into_new(void *device, bool is_managed, gfp_t flags, const char *format,
                            __builtin_va_list arguments)
{
    text t = {0};
    measure(&t, format, arguments);
    size_t size = __memprove_string_size(t.least, t.most);
    char *block = is_managed ? devm_kmalloc(device, size, flags) : __kmalloc(size, flags);
    if (block)
        write_text(&t, block, size - 1);
    return block;
}

char *kvasprintf(gfp_t flags, const char *format, __builtin_va_list arguments)
{
    return print_into_new(NULL, 0, flags, format, arguments);
}

char *devm_kvasprintf(void *device, gfp_t flags, const char *format, __builtin_va_list arguments)
{
    return print_into_new(device, 1, flags, format, arguments);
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
