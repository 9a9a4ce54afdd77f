/* The kernel's own functions on strings; the others are the C library's. A string in the module's
 * memory is read as it is. One in the kernel's is any terminated text. */
#include "kernel.h"

static bool is_known(const char *string)
{
    if (IS_CONSTANT(*string) || IS_OWN(string))
        return 1;
    memprove_note_assumption("strings in the kernel's own memory are shorter than 2048 bytes");
    return 0;
}

size_t strnlen(const char *string, size_t limit)
{
    size_t length = 0;
    if (limit && !is_known(string)) {
        length = (size_t)memprove_approximate(11);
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

/* Unknown characters may all match, so a comparison may read to the end of the shorter string. */
static int compare_unknown(const char *first, const char *second, size_t limit)
{
    const char *known = IS_CONSTANT(*first) ? first : second;
    size_t length = strnlen(known, limit);
    strnlen(known == first ? second : first, length + (length < limit));
    return (signed char)memprove_guess(8);
}

static int compare(const char *first, const char *second, size_t limit, bool ignores_case)
{
    for (size_t i = 0; i < limit; i++) {
        if (!IS_CONSTANT(first[i]) || !IS_CONSTANT(second[i]))
            return compare_unknown(first + i, second + i, limit - i);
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
    size_t length = strlen(part), room = strlen(text);
    if (!IS_CONSTANT(length) || !IS_CONSTANT(room)) {
        size_t offset = (size_t)memprove_guess(32);
        if (!CHOOSE("strstr finds its string"))
            return NULL;
        memprove_assume(offset + length <= room);
        return text + offset;
    }
    while (strncmp(text, part, length) != 0)
        if (!*text++)
            return NULL;
    return text;
}

/* Such as the text that a user writes to an attribute. */
static bool ends_with_its_block(const char *string)
{
    size_t size = memprove_inspect(string, MEMPROVE_SIZE);
    return memprove_is_proof() && IS_OF_KIND(string, MEMPROVE_IS_LIVE) &&
           memprove_is_known(!memprove_inspect(string, MEMPROVE_OFFSET)) &&
           memprove_is_known(size > 0) && memprove_is_known(!string[size - 1]);
}

void __memprove_check_string(const char *string)
{
    if (IS_OWN(string) && !ends_with_its_block(string))
        strlen(string);
}

size_t __memprove_approximately(size_t least, size_t most)
{
    if (IS_CONSTANT(most - least) && least == most)
        return least;
    size_t number = (size_t)memprove_approximate(32);
    memprove_assume(number >= least);
    memprove_assume(number <= most);
    return number;
}

/* The fill includes the place of the 0, so that it is never empty. */
void __memprove_write_string(char *to, size_t length)
{
    memprove_fill_approximate(to, length + 1, 1, 1);
    to[length] = 0;
}

size_t __memprove_string_size(size_t least, size_t most)
{
    if (IS_CONSTANT(most - least) && least == most)
        return least + 1;
    size_t length = (size_t)memprove_guess(32);
    memprove_assume(length >= least);
    memprove_assume(length <= most);
    return length + 1;
}

long strscpy(char *to, const char *from, size_t size)
{
    if (!size || size > __INT_MAX__)
        return -E2BIG;
    if (!is_known(from)) {
        size_t written = __memprove_approximately(0, size - 1);
        __memprove_write_string(to, written);
        return (long)written - (long)(written + E2BIG) * memprove_approximate(1);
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

long sized_strscpy(char *to, const char *from, size_t size) SAME_AS(strscpy);

char *strcpy(char *to, const char *from)
{
    size_t length = strlen(from);
    if (is_known(from))
        memprove_copy(to, from, length + 1);
    else
        __memprove_write_string(to, length);
    return to;
}

char *strncpy(char *to, const char *from, size_t size)
{
    size_t length = strnlen(from, size);
    memprove_fill(to, 0, size, 1);
    if (is_known(from))
        memprove_copy(to, from, length);
    else
        memprove_fill_approximate(to, length, 1, 1);
    return to;
}

char *strcat(char *to, const char *from)
{
    strcpy(to + strlen(to), from);
    return to;
}

size_t strlcat(char *to, const char *from, size_t size)
{
    size_t length = strlen(to);
    if (length < size)
        strscpy(to + length, from, size - length);
    return length + strlen(from);
}

size_t strlcpy(char *to, const char *from, size_t size)
{
    strscpy(to, from, size);
    return strlen(from);
}

static size_t size_of_copy(const char *string, size_t limit)
{
    return is_known(string)
               ? strnlen(string, limit) + 1
               : __memprove_string_size(0, limit < LONGEST_STRING ? limit : LONGEST_STRING);
}

static char *copy_into(char *block, const char *string, size_t size)
{
    if (block && is_known(string)) {
        memprove_copy(block, string, size - 1);
        block[size - 1] = 0;
    } else if (block) {
        __memprove_write_string(block, size - 1);
    }
    return block;
}

char *kmemdup_nul(const char *from, size_t length, gfp_t flags)
{
    char *copy = IS_GIVEN(from) ? __kmalloc(length + 1, flags) : NULL;
    if (copy) {
        memprove_copy(copy, from, length);
        copy[length] = 0;
    }
    return copy;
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

/* Only the constants of the kernel's own image are shared, and those of a module are not. Built in,
 * a driver may free one of its literals in this way. */
char *kstrdup_const(const char *string, gfp_t flags) SAME_AS(kstrdup);

void kfree_const(const void *string)
{
    if (!IS_OF_KIND(string, MEMPROVE_IS_LIVE) || IS_OF_KIND(string, MEMPROVE_IS_WRITABLE))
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

/* Bitcode that was built with CONFIG_FORTIFY_SOURCE comes here in the place of the overflow. */
void fortify_panic(void)
{
    memprove_fail("out-of-bounds",
                  "a string function would overrun its buffer, and FORTIFY stops it");
}

void __fortify_panic(void) SAME_AS(fortify_panic);

enum { UPPER = 1, LOWER = 2, DIGIT = 4, CONTROL = 8, MARK = 16, SPACE = 32, HEX = 64, BLANK = 128 };

/* The classes behind isspace and its like, in Latin-1. */
const unsigned char _ctype[256] = {[0 ... 8] = CONTROL,
                                   ['\t' ... '\r'] = CONTROL | SPACE,
                                   [14 ... 31] = CONTROL,
                                   [' '] = SPACE | BLANK,
                                   ['!' ... '/'] = MARK,
                                   ['0' ... '9'] = DIGIT,
                                   [':' ... '@'] = MARK,
                                   ['A' ... 'F'] = UPPER | HEX,
                                   ['G' ... 'Z'] = UPPER,
                                   ['[' ... '`'] = MARK,
                                   ['a' ... 'f'] = LOWER | HEX,
                                   ['g' ... 'z'] = LOWER,
                                   ['{' ... '~'] = MARK,
                                   [127] = CONTROL,
                                   [160] = SPACE | BLANK,
                                   [161 ... 191] = MARK,
                                   [192 ... 214] = UPPER,
                                   [215] = MARK,
                                   [216 ... 222] = UPPER,
                                   [223 ... 246] = LOWER,
                                   [247] = MARK,
                                   [248 ... 255] = LOWER};
