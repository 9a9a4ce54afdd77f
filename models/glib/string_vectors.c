/* Splitting and joining strings, and the vectors of strings that end in NULL. */
#include "glib.h"

char *strstr(const char *string, const char *wanted);
char *strpbrk(const char *string, const char *set);

typedef struct joining {
    char *text;
    size_t length;
    const char *separator;
    va_list *arguments;
} joining;

static void add_piece(joining *joined, const char *piece)
{
    size_t length = strlen(piece);
    joined->text = g_realloc(joined->text, joined->length + length + 1);
    memprove_copy(joined->text + joined->length, piece, length + 1);
    joined->length += length;
}

static void add_item(joining *joined, const char *item)
{
    if (joined->text && joined->separator)
        add_piece(joined, joined->separator);
    add_piece(joined, item);
}

static int add_next_argument(void *state)
{
    joining *joined = state;
    const char *item = __builtin_va_arg(*joined->arguments, const char *);
    if (item)
        add_item(joined, item);
    return item != NULL;
}

char *g_strconcat(const char *first, ...)
{
    if (!first)
        return NULL;
    va_list arguments;
    __builtin_va_start(arguments, first);
    joining joined = {.arguments = &arguments};
    add_item(&joined, first);
    __memprove_repeat(add_next_argument, &joined);
    __builtin_va_end(arguments);
    return joined.text;
}

char *g_strjoin(const char *separator, ...)
{
    va_list arguments;
    __builtin_va_start(arguments, separator);
    joining joined = {.separator = separator, .arguments = &arguments};
    __memprove_repeat(add_next_argument, &joined);
    __builtin_va_end(arguments);
    return joined.text ? joined.text : g_strdup("");
}

char *g_strjoinv(const char *separator, char **items)
{
    if (!items)
        return NULL;
    joining joined = {.separator = separator};
    for (size_t i = 0; items[i]; i++)
        add_item(&joined, items[i]);
    return joined.text ? joined.text : g_strdup("");
}

unsigned g_strv_length(char **items)
{
    size_t count = 0;
    while (items && items[count])
        count++;
    return (unsigned)count;
}

void g_strfreev(char **items)
{
    for (size_t i = 0; items && items[i]; i++)
        g_free(items[i]);
    g_free(items);
}

char **g_strdupv(char **items)
{
    if (!items)
        return NULL;
    size_t count = g_strv_length(items);
    char **copy = g_malloc0((count + 1) * sizeof *copy);
    for (size_t i = 0; i < count; i++)
        copy[i] = g_strdup(items[i]);
    return copy;
}

int g_strv_contains(char **items, const char *wanted)
{
    for (size_t i = 0; items && wanted && items[i]; i++)
        if (strcmp(wanted, items[i]) == 0)
            return 1;
    return 0;
}

int g_strv_equal(char **first, char **second)
{
    if (!first || !second || first == second)
        return first && second;
    size_t i = 0;
    for (; first[i] && second[i]; i++)
        if (strcmp(first[i], second[i]) != 0)
            return 0;
    return !first[i] && !second[i];
}

static char **with_item(char **items, size_t count, char *item)
{
    items = g_realloc(items, (count + 2) * sizeof *items);
    items[count] = item;
    items[count + 1] = NULL;
    return items;
}

/* All that a proof keeps of an unknown text: it has from 1 to `most` pieces, none longer than it.
 */
static char **any_pieces(size_t length, size_t most)
{
    size_t count = __memprove_approximate_between(1, most);
    char **items = __memprove_glib_allocate((count + 1) * sizeof *items);
    size_t i = 0;
    for (; i < count; i++) {
        size_t piece = __memprove_approximate_between(0, length);
        items[i] = __memprove_glib_allocate(piece + 1);
        memprove_fill_approximate(items[i], piece, NARROW, 1);
        items[i][piece] = 0;
    }
    /* A coarse invariant of the loop does not show this. */
    memprove_assume(i == count);
    items[i] = NULL;
    return items;
}

static int is_end(const void *string, size_t index)
{
    return ((const char *)string)[index] == 0;
}

static char **split(const char *string, const char *delimiter, size_t skipped, int limit,
                    char *(*find)(const char *string, const char *delimiter))
{
    size_t most = limit < 1 ? __INT_MAX__ : (size_t)limit;
    size_t count = 0, length = strlen(string);
    if (!length)
        return g_malloc0(sizeof(char *));
    if (memprove_is_proof() && !__memprove_is_known(SIZE_MAX, is_end, string))
        return any_pieces(length, SMALLER(most, LARGEST_OBJECT / sizeof(char *) - 1));
    char **items = NULL;
    for (const char *end; count + 1 < most && (end = find(string, delimiter));
         string = end + skipped)
        items = with_item(items, count++, __memprove_glib_string(string, (size_t)(end - string)));
    return with_item(items, count, g_strdup(string));
}

char **g_strsplit(const char *string, const char *delimiter, int limit)
{
    if (!string || !delimiter || !*delimiter)
        return NULL;
    return split(string, delimiter, strlen(delimiter), limit, strstr);
}

char **g_strsplit_set(const char *string, const char *delimiters, int limit)
{
    if (!string || !delimiters)
        return NULL;
    CHECK_STRING(delimiters);
    return split(string, delimiters, 1, limit, strpbrk);
}
