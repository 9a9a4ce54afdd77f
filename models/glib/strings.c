/* GLib's functions that copy, print, compare and change plain strings. */
#include "glib.h"

int vsnprintf(char *to, size_t size, const char *format, va_list arguments);
size_t strlcpy(char *to, const char *from, size_t size);
size_t strlcat(char *to, const char *from, size_t size);
char *stpcpy(char *to, const char *from);
int strncmp(const char *first, const char *second, size_t limit);
void *memmem(const void *bytes, size_t size, const void *wanted, size_t wanted_size);
char *strchr(const char *string, int character);

char *__memprove_glib_string(const char *bytes, size_t length)
{
    char *copy = __memprove_glib_allocate(length + 1);
    memprove_copy(copy, bytes, length);
    copy[length] = 0;
    return copy;
}

char *g_strdup(const char *string)
{
    return string ? __memprove_glib_string(string, strlen(string)) : NULL;
}

/* The block has room for all `count` characters, however short the string is. */
char *g_strndup(const char *string, size_t count)
{
    if (!string)
        return NULL;
    char *copy = g_malloc0(count + 1);
    memprove_copy(copy, string, __memprove_length(string, count, NARROW));
    copy[count] = 0;
    return copy;
}

char *g_strnfill(size_t length, char character)
{
    char *string = __memprove_glib_allocate(length + 1);
    __memprove_fill(string, character, length, NARROW);
    string[length] = 0;
    return string;
}

char *g_strdup_vprintf(const char *format, va_list arguments)
{
    va_list again;
    __builtin_va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    __builtin_va_end(again);
    if (length < 0) {
        memprove_note_assumption("no text that GLib prints is longer than 2 GiB");
        memprove_abort();
    }
    char *text = __memprove_glib_allocate((size_t)length + 1);
    /* A second run could pick other stand-ins, and the first one's length is what counts. */
    memprove_assume(vsnprintf(text, (size_t)length + 1, format, arguments) == length);
    return text;
}

char *g_strdup_printf(const char *format, ...)
{
    va_list arguments;
    __builtin_va_start(arguments, format);
    char *text = g_strdup_vprintf(format, arguments);
    __builtin_va_end(arguments);
    return text;
}

int g_vasprintf(char **text, const char *format, va_list arguments)
{
    *text = g_strdup_vprintf(format, arguments);
    return (int)memprove_block_size(*text) - 1;
}

int g_vsnprintf(char *to, size_t size, const char *format, va_list arguments)
{
    return to || !size ? vsnprintf(to, size, format, arguments) : -1;
}

int g_snprintf(char *to, size_t size, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, g_vsnprintf(to, size, format, arguments));
}

int g_sprintf(char *to, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, g_vsnprintf(to, SIZE_MAX, format, arguments));
}

size_t g_strlcpy(char *to, const char *from, size_t size)
{
    return to && from ? strlcpy(to, from, size) : 0;
}

size_t g_strlcat(char *to, const char *from, size_t size)
{
    return to && from ? strlcat(to, from, size) : 0;
}

char *g_stpcpy(char *to, const char *from)
{
    return to && from ? stpcpy(to, from) : NULL;
}

int g_strcmp0(const char *first, const char *second)
{
    return first && second ? strcmp(first, second) : (first != NULL) - (second != NULL);
}

int g_str_equal(const char *first, const char *second)
{
    return strcmp(first, second) == 0;
}

int g_str_has_prefix(const char *string, const char *prefix)
{
    if (!string || !prefix)
        return 0;
    size_t length = strlen(prefix);
    return __memprove_length(string, length, NARROW) == length &&
           strncmp(string, prefix, length) == 0;
}

int g_str_has_suffix(const char *string, const char *suffix)
{
    if (!string || !suffix)
        return 0;
    size_t length = strlen(string), wanted = strlen(suffix);
    return wanted <= length && strcmp(string + (length - wanted), suffix) == 0;
}

static size_t length_within(const char *string, ssize_t limit)
{
    return __memprove_length(string, limit < 0 ? SIZE_MAX : (size_t)limit, NARROW);
}

char *g_strstr_len(const char *string, ssize_t limit, const char *wanted)
{
    return string && wanted ? memmem(string, length_within(string, limit), wanted, strlen(wanted))
                            : NULL;
}

char *g_strrstr_len(const char *string, ssize_t limit, const char *wanted)
{
    if (!string || !wanted)
        return NULL;
    size_t end = length_within(string, limit), length = strlen(wanted);
    if (!length)
        return (char *)string;
    for (; end >= length; end--)
        if (strncmp(string + (end - length), wanted, length) == 0)
            return (char *)string + (end - length);
    return NULL;
}

char *g_strrstr(const char *string, const char *wanted)
{
    return g_strrstr_len(string, -1, wanted);
}

/* GLib leaves out the vertical tab. */
static int is_text(char character)
{
    return !IS_SPACE(character) | (character == '\v');
}

static int is_text_at(const void *string, size_t index)
{
    return is_text(((const char *)string)[index]);
}

static int is_text_before(const void *end, size_t distance)
{
    return is_text(*((const char *)end - 1 - distance));
}

char *g_strchug(char *string)
{
    if (!string)
        return NULL;
    size_t length = strlen(string), spaces = __memprove_find(length, is_text_at, string);
    memprove_move(string, string + spaces, length - spaces + 1);
    return string;
}

char *g_strchomp(char *string)
{
    if (!string)
        return NULL;
    size_t length = strlen(string);
    size_t spaces = __memprove_find(length, is_text_before, string + length);
    __memprove_fill(string + (length - spaces), 0, spaces, NARROW);
    return string;
}

char *g_strreverse(char *string)
{
    size_t length = string ? strlen(string) : 0;
    if (memprove_is_proof() && !memprove_is_constant(length)) {
        memprove_fill_approximate(string, length, NARROW, 1);
        return string;
    }
    for (size_t i = 0; i < length / 2; i++) {
        char first = string[i];
        string[i] = string[length - 1 - i];
        string[length - 1 - i] = first;
    }
    return string;
}

static char *replace_characters(char *string, const char *set, int are_members, char replacement)
{
    size_t length = strlen(string);
    for (size_t i = 0; i < length; i++)
        if ((strchr(set, string[i]) != NULL) == are_members)
            string[i] = replacement;
    return string;
}

char *g_strdelimit(char *string, const char *delimiters, char replacement)
{
    return string ? replace_characters(string, delimiters ? delimiters : "_-|> <.", 1, replacement)
                  : NULL;
}

char *g_strcanon(char *string, const char *valid, char replacement)
{
    return string && valid ? replace_characters(string, valid, 0, replacement) : NULL;
}
