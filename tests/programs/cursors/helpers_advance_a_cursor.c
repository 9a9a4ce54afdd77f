/* A parser whose helpers advance a cursor, and are called from many places and nested loops. One
 * summary of each, `old <= *at <= size`, serves all its callers.
 * options: --malloc-never-fails
 */
#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>

#include <memprove.h>

static void blanks(const char *text, size_t *at, size_t size)
{
    while (*at < size && (text[*at] == ' ' || text[*at] == '\n'))
        ++*at;
}

static bool word(const char *text, size_t *at, size_t size)
{
    size_t start = *at;
    while (*at < size && text[*at] >= 'a' && text[*at] <= 'z')
        ++*at;
    return *at > start;
}

static bool pair(const char *text, size_t *at, size_t size, size_t *value, size_t *length)
{
    blanks(text, at, size);
    if (!word(text, at, size) || *at == size || text[(*at)++] != '=')
        return false;
    blanks(text, at, size);
    *value = *at;
#ifdef BUG
    word(text, at, size);
#else
    if (!word(text, at, size))
        return false;
#endif
    *length = *at - *value;
    return true;
}

static bool section(const char *text, size_t *at, size_t size, size_t *value, size_t *length)
{
    char open[8];
    int depth = 0;
    for (; *at < size && depth < 8 && (text[*at] == '(' || text[*at] == '<'); ++*at)
        open[depth++] = text[*at] == '(' ? ')' : '>';
    if (!pair(text, at, size, value, length))
        return false;
    while (depth > 0 && *at < size) {
        char wanted = open[--depth];
        assert(wanted != 0);
        if (text[(*at)++] != wanted)
            return false;
    }
    return true;
}

int main(void)
{
    size_t size = (size_t)memprove_input("size", 40, 0), start = 0, length = size;
    char *text = memprove_allocate(size, 1, MEMPROVE_ARBITRARY | MEMPROVE_NEVER_LEAKS);
    int first = 0;
    for (size_t at = 0, value = 0; section(text + start, &at, length, &value, &length); at = 0) {
        start += value;
        first = text[start] == 'x'; /* expect(BUG): out-of-bounds */
    }
    return first;
}
