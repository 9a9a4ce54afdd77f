/* Numbers and words from text. The text is read to its end. What a constant text gives has one
 * right answer, which is not computed; any other text is the user's or the firmware's choice. */
#include "kernel.h"

static long long parsed(const char *text)
{
    return IS_CONSTANT(*text) ? memprove_approximate(64) : memprove_input("a parsed number", 64, 0);
}

static bool fails(const char *text)
{
    return IS_CONSTANT(*text) ? memprove_approximate(1) : FAILS("parsing fails");
}

#define PARSER(name, type)                                                                         \
    int name(const char *text, UNUSED unsigned base, type *result)                                 \
    {                                                                                              \
        __memprove_check_string(text);                                                             \
        if (fails(text))                                                                           \
            return __memprove_kernel_error("parsing a number");                                    \
        *result = (type)parsed(text);                                                              \
        return 0;                                                                                  \
    }

PARSER(kstrtou8, char)
PARSER(kstrtos8, char)
PARSER(kstrtou16, short)
PARSER(kstrtos16, short)
PARSER(kstrtouint, int)
PARSER(kstrtoint, int)
PARSER(kstrtoull, long)
PARSER(kstrtoll, long)

/* It looks at two characters at most. */
int kstrtobool(const char *text, bool *result)
{
    if (!IS_GIVEN(text) || fails(text))
        return __memprove_kernel_error("kstrtobool");
    *result = parsed(text) & 1;
    return 0;
}

unsigned long simple_strtoull(const char *text, const char **end)
{
    size_t length = strnlen(text, (size_t)-1);
    if (IS_GIVEN(end))
        *end = text + __memprove_approximately(0, length);
    return (unsigned long)parsed(text);
}

unsigned long simple_strtoul(const char *text, const char **end) SAME_AS(simple_strtoull);
unsigned long simple_strtoll(const char *text, const char **end) SAME_AS(simple_strtoull);
unsigned long simple_strtol(const char *text, const char **end) SAME_AS(simple_strtoull);

struct scan {
    const char *text, *format;
    __builtin_va_list arguments;
    size_t length;
    int count;
};

static size_t read_width(struct scan *scan)
{
    size_t width = 0;
    while (*scan->format >= '0' && *scan->format <= '9')
        width = 10 * width + (size_t)(*scan->format++ - '0');
    return width;
}

static size_t read_size(struct scan *scan)
{
    char first = *scan->format;
    if (first != 'h' && first != 'l' && first != 'L' && first != 'z')
        return sizeof(int);
    bool is_doubled = *++scan->format == first;
    scan->format += is_doubled;
    return first != 'h' ? sizeof(long) : is_doubled ? sizeof(char) : sizeof(short);
}

/* A word is no longer than the text, nor than its width. */
static void store_word(struct scan *scan, char *to, size_t width)
{
    size_t length = (size_t)parsed(scan->text);
    memprove_assume(length >= 1);
    memprove_assume(length <= scan->length);
    memprove_assume(length <= (width ? width : LONGEST_STRING));
    memprove_fill_nonzero(to, length, 1);
    to[length] = 0;
}

static int scan_piece(void *state)
{
    struct scan *scan = state;
    if (!IS_CONSTANT(*scan->format))
        memprove_unsupported("a format in kernel code is not a constant");
    int is_conversion = *scan->format == '%';
    scan->format += is_conversion;
    if (!is_conversion || *scan->format == '%')
        return *scan->format++ != 0;
    if (*scan->format == '*')
        return 1;
    size_t width = read_width(scan), size = read_size(scan);
    char letter = *scan->format++;
    char *to = __builtin_va_arg(scan->arguments, char *);
    if (letter == 'n') {
        *(int *)to = (int)__memprove_approximately(0, scan->length);
        return 1;
    }
    if (fails(scan->text))
        return 0;
    scan->count++;
    long long value = parsed(scan->text);
    if (letter == 's' || letter == '[')
        store_word(scan, to, width);
    else if (letter == 'c')
        memprove_fill_arbitrary(to, width ? width : 1);
    else
        memprove_copy(to, &value, size);
    return 1;
}

int sscanf(const char *text, const char *format, ...)
{
    struct scan scan = {.text = text, .format = format, .length = strnlen(text, (size_t)-1)};
    __builtin_va_start(scan.arguments, format);
    __memprove_repeat(scan_piece, &scan);
    __builtin_va_end(scan.arguments);
    return scan.count;
}

struct choices {
    const char *const *names;
    size_t count, limit;
};

static int count_name(void *state)
{
    struct choices *choices = state;
    if (choices->count >= choices->limit || !IS_GIVEN(choices->names[choices->count]))
        return 0;
    choices->count++;
    return 1;
}

/* The names end at the limit or at a NULL. */
int match_string(const char *const *names, size_t limit, const char *text)
{
    struct choices choices = {names, IS_OWN(names) ? 0 : limit & 0xffff, limit};
    __memprove_check_string(text);
    if (IS_OWN(names))
        __memprove_repeat(count_name, &choices);
    return __memprove_kernel_count("match_string", choices.count - 1);
}

int __sysfs_match_string(const char *const *names, size_t limit, const char *text)
    SAME_AS(match_string);
