/* GString, a text that grows. Its block moves whenever it needs more room, and room.c says how
 * much it gets. */
#include "glib.h"

int memcmp(const void *first, const void *second, size_t size);

enum { LEAST_BYTES = 128 };

typedef struct GString {
    char *str;
    size_t len, allocated_len;
} GString;

static void make_room(GString *string, size_t added)
{
    if (added >= LARGEST_OBJECT - string->len)
        memprove_abort();
    if (string->len + added < string->allocated_len)
        return;
    string->allocated_len = __memprove_glib_room(string->len + added + 1, LEAST_BYTES);
    char *moved = __memprove_glib_allocate(string->allocated_len);
    memprove_copy(moved, string->str, string->len + 1);
    g_free(string->str);
    string->str = moved;
}

static GString *end_at(GString *string, size_t length)
{
    string->len = length;
    string->str[length] = 0;
    return string;
}

GString *g_string_sized_new(size_t room)
{
    if (room >= LARGEST_OBJECT)
        memprove_abort();
    GString *string = __memprove_glib_allocate(sizeof *string);
    string->allocated_len = __memprove_glib_room(room + 1, LEAST_BYTES);
    string->str = __memprove_glib_allocate(string->allocated_len);
    return end_at(string, 0);
}

/* The bytes may be a part of the string itself, so they are set aside before it moves. */
GString *g_string_insert_len(GString *string, ssize_t position, const char *bytes, ssize_t count)
{
    if (!string || !count || !bytes)
        return string;
    size_t length = count < 0 ? strlen(bytes) : (size_t)count;
    size_t at = position < 0 ? string->len : (size_t)position;
    if (at > string->len)
        return string;
    char *kept = __memprove_glib_allocate(length);
    memprove_copy(kept, bytes, length);
    make_room(string, length);
    memprove_move(string->str + at + length, string->str + at, string->len - at);
    memprove_copy(string->str + at, kept, length);
    g_free(kept);
    return end_at(string, string->len + length);
}

GString *g_string_insert(GString *string, ssize_t position, const char *text)
{
    return g_string_insert_len(string, position, text, -1);
}

GString *g_string_insert_c(GString *string, ssize_t position, char character)
{
    return g_string_insert_len(string, position, &character, 1);
}

#define AT_ONE_END(verb, position)                                                                 \
    GString *g_string_##verb(GString *string, const char *text)                                    \
    {                                                                                              \
        return g_string_insert_len(string, position, text, -1);                                    \
    }                                                                                              \
    GString *g_string_##verb##_len(GString *string, const char *bytes, ssize_t count)              \
    {                                                                                              \
        return g_string_insert_len(string, position, bytes, count);                                \
    }                                                                                              \
    GString *g_string_##verb##_c(GString *string, char character)                                  \
    {                                                                                              \
        return g_string_insert_c(string, position, character);                                     \
    }

AT_ONE_END(append, -1)
AT_ONE_END(prepend, 0)

GString *g_string_new_len(const char *bytes, ssize_t count)
{
    return g_string_append_len(g_string_sized_new(count < 0 ? 0 : (size_t)count), bytes, count);
}

GString *g_string_new(const char *text)
{
    return g_string_new_len(text, -1);
}

char *g_string_free(GString *string, int frees_text)
{
    if (!string)
        return NULL;
    memprove_block_size(string);
    char *text = string->str;
    if (frees_text)
        g_free(text);
    g_free(string);
    return frees_text ? NULL : text;
}

char *g_string_free_and_steal(GString *string)
{
    return g_string_free(string, 0);
}

GString *g_string_truncate(GString *string, size_t length)
{
    return string ? end_at(string, SMALLER(length, string->len)) : NULL;
}

GString *g_string_set_size(GString *string, size_t length)
{
    if (!string)
        return NULL;
    if (length > string->len)
        make_room(string, length - string->len);
    return end_at(string, length);
}

GString *g_string_assign(GString *string, const char *text)
{
    if (!string || !text || text == string->str)
        return string;
    return g_string_append(end_at(string, 0), text);
}

GString *g_string_erase(GString *string, ssize_t position, ssize_t count)
{
    if (!string || position < 0 || (size_t)position > string->len)
        return string;
    size_t rest = string->len - (size_t)position, erased = count < 0 ? rest : (size_t)count;
    if (erased > rest)
        return string;
    memprove_move(string->str + position, string->str + position + erased, rest - erased);
    return end_at(string, string->len - erased);
}

GString *g_string_overwrite_len(GString *string, size_t position, const char *bytes, ssize_t count)
{
    if (!string || !count || !bytes || position > string->len)
        return string;
    size_t length = count < 0 ? strlen(bytes) : (size_t)count;
    if (length > string->len - position)
        g_string_set_size(string, position + length);
    memprove_copy(string->str + position, bytes, length);
    return string;
}

GString *g_string_overwrite(GString *string, size_t position, const char *text)
{
    return g_string_overwrite_len(string, position, text, -1);
}

int g_string_equal(const GString *first, const GString *second)
{
    return first->len == second->len && memcmp(first->str, second->str, first->len) == 0;
}

void g_string_append_vprintf(GString *string, const char *format, va_list arguments)
{
    if (!string || !format)
        return;
    char *text = g_strdup_vprintf(format, arguments);
    g_string_append_len(string, text, (ssize_t)memprove_block_size(text) - 1);
    g_free(text);
}

void g_string_vprintf(GString *string, const char *format, va_list arguments)
{
    g_string_append_vprintf(g_string_truncate(string, 0), format, arguments);
}

#define PRINTS(name, twin)                                                                         \
    void name(GString *string, const char *format, ...)                                            \
    {                                                                                              \
        va_list arguments;                                                                         \
        __builtin_va_start(arguments, format);                                                     \
        twin(string, format, arguments);                                                           \
        __builtin_va_end(arguments);                                                               \
    }

PRINTS(g_string_append_printf, g_string_append_vprintf)
PRINTS(g_string_printf, g_string_vprintf)
