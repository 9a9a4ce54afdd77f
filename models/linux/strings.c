/* The kernel's own functions on strings; the others are the C library's. Formats are not followed:
 * what is printed is any terminated text. A copy is exact only if its source is known. */
#include "kernel.h"

enum { UNKNOWN_SIZE = 16 };

static bool is_known(const char *string)
{
    if (IS_CONSTANT(*string))
        return 1;
    memprove_note_assumption("strings that come from the kernel or a device are terminated");
    return 0;
}

size_t strnlen(const char *string, size_t limit)
{
    size_t length = 0;
    if (limit && !is_known(string)) {
        length = (size_t)memprove_approximate(12);
        memprove_assume(length <= limit);
        return length;
    }
    while ((length += memprove_skip_nonzero(string + length, limit - length, 1)) < limit &&
           string[length])
        length++;
    return length;
}

size_t strlen(const char *string)
{
    return strnlen(string, (size_t)-1);
}

static int folded(unsigned char c, bool ignores_case)
{
    return ignores_case && c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static int compare(const char *first, const char *second, size_t limit, bool ignores_case)
{
    for (size_t i = 0; i < limit; i++) {
        if (!is_known(first + i) || !is_known(second + i))
            return (int)memprove_input("a comparison of strings", 2, 1);
        int difference = folded(first[i], ignores_case) - folded(second[i], ignores_case);
        if (difference || !first[i])
            return (difference > 0) - (difference < 0);
    }
    return 0;
}

int strncmp(const char *first, const char *second, size_t limit)
{
    return compare(first, second, limit, 0);
}

int strncasecmp(const char *first, const char *second, size_t limit)
{
    return compare(first, second, limit, 1);
}

int strcmp(const char *first, const char *second)
{
    return compare(first, second, (size_t)-1, 0);
}

int strcasecmp(const char *first, const char *second)
{
    return compare(first, second, (size_t)-1, 1);
}

const char *strstr(const char *text, const char *part)
{
    if (!is_known(text) || !is_known(part))
        return CHOOSE("strstr finds its string") ? text : NULL;
    size_t length = strlen(part);
    while (strncmp(text, part, length) != 0)
        if (!*text++)
            return NULL;
    return text;
}

static void write_any_string(char *to, size_t size)
{
    if (!size)
        return;
    memprove_fill_arbitrary(to, size - 1);
    to[size - 1] = 0;
}

static char *with_any_string(char *block)
{
    if (block)
        write_any_string(block, UNKNOWN_SIZE);
    return block;
}

long strscpy(char *to, const char *from, size_t size)
{
    if (!size)
        return -E2BIG;
    if (!is_known(from)) {
        write_any_string(to, size);
        return __memprove_kernel_count("strscpy", size - 1);
    }
    size_t length = strnlen(from, size), copied = length < size ? length : size - 1;
    memprove_copy(to, from, copied);
    to[copied] = 0;
    return length < size ? (long)length : -E2BIG;
}

long strscpy_pad(char *to, const char *from, size_t size)
{
    memprove_fill(to, 0, size, 1);
    return strscpy(to, from, size);
}

static size_t size_of_copy(const char *string, size_t limit)
{
    return is_known(string) ? strnlen(string, limit) + 1 : UNKNOWN_SIZE;
}

static char *copy_into(char *block, const char *string, size_t size)
{
    if (block)
        strscpy(block, string, size);
    return block;
}

char *kstrndup(const char *string, size_t limit, gfp_t flags)
{
    if (!IS_GIVEN(string))
        return NULL;
    size_t size = size_of_copy(string, limit);
    return copy_into(__kmalloc(size, flags), string, size);
}

char *kstrdup(const char *string, gfp_t flags)
{
    return kstrndup(string, (size_t)-1, flags);
}

char *kstrdup_const(const char *string, gfp_t flags) SAME_AS(kstrdup);

void kfree_const(const void *string)
{
    kfree(string);
}

char *devm_kstrdup(void *device, const char *string, gfp_t flags)
{
    if (!IS_GIVEN(string))
        return NULL;
    size_t size = size_of_copy(string, (size_t)-1);
    return copy_into(devm_kmalloc(device, size, flags), string, size);
}

char *devm_kstrdup_const(void *device, const char *string, gfp_t flags) SAME_AS(devm_kstrdup);

char *kasprintf(gfp_t flags, UNUSED const char *format, ...)
{
    return with_any_string(__kmalloc(UNKNOWN_SIZE, flags));
}

char *devm_kasprintf(void *device, gfp_t flags, UNUSED const char *format, ...)
{
    return with_any_string(devm_kmalloc(device, UNKNOWN_SIZE, flags));
}

int vsnprintf(char *to, size_t size)
{
    write_any_string(to, size);
    return (int)memprove_approximate(12);
}

int snprintf(char *to, size_t size, UNUSED const char *format, ...)
{
    return vsnprintf(to, size);
}

int scnprintf(char *to, size_t size, UNUSED const char *format, ...)
{
    int length = vsnprintf(to, size);
    memprove_assume((size_t)length < size + !size);
    return length;
}

int sprintf(char *to, UNUSED const char *format, ...)
{
    memprove_note_assumption("what sprintf prints fits its buffer");
    return vsnprintf(to, 2);
}

/* The size of what a conversion stores, from the text after its percent sign; 0 for a string. */
static size_t stored_size(const char *conversion)
{
    while (*conversion >= '0' && *conversion <= '9')
        conversion++;
    if (*conversion == 'h')
        return conversion[1] == 'h' ? sizeof(char) : sizeof(short);
    if (*conversion == 'l' || *conversion == 'L' || *conversion == 'z')
        return sizeof(long);
    return *conversion == 'c' ? 1 : *conversion == 's' || *conversion == '[' ? 0 : sizeof(int);
}

int sscanf(const char *text, const char *format, ...)
{
    __builtin_va_list arguments;
    __builtin_va_start(arguments, format);
    memprove_check_read(text, 1);
    for (; *format; format++) {
        if (*format != '%')
            continue;
        format++;
        if (*format == '%' || *format == '*')
            continue;
        size_t size = stored_size(format);
        long value = memprove_approximate(64);
        if (!size)
            memprove_unsupported("sscanf of a string in kernel code");
        memprove_copy(__builtin_va_arg(arguments, void *), &value, size);
    }
    __builtin_va_end(arguments);
    return (int)memprove_approximate(8);
}
