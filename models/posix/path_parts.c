/* basename and dirname, which only look at a string. The POSIX ones may write a terminator into it,
 * so a string literal is a finding exactly where glibc would crash. */
#include "posix.h"

typedef struct backward_scan {
    const char *end;
    int wants_slash;
} backward_scan;

static int stops_scan(const void *context, size_t distance)
{
    const backward_scan *scan = context;
    return (*(scan->end - 1 - distance) == '/') == scan->wants_slash;
}

/* The length that is left when the slashes at the end are dropped, or else all but slashes. */
static size_t back_to(const char *path, size_t length, int wants_slash)
{
    backward_scan scan = {path + length, wants_slash};
    if (length == 0 || stops_scan(&scan, 0))
        return length;
    scan.end--;
    return length - 1 - __memprove_find(length - 1, stops_scan, &scan);
}

/* GNU's, which <string.h> declares. */
char *basename(const char *path)
{
    return (char *)path + back_to(path, __memprove_length(path, SIZE_MAX, NARROW), 1);
}

char *__xpg_basename(char *path)
{
    size_t length = path ? __memprove_length(path, SIZE_MAX, NARROW) : 0;
    if (length == 0)
        return ".";
    size_t end = back_to(path, length, 0);
    if (end == 0)
        return path + length - 1;
    if (end < length)
        path[end] = 0;
    return path + back_to(path, end - 1, 1);
}

/* Exactly two slashes at the start are kept. */
char *dirname(char *path)
{
    size_t length = path ? __memprove_length(path, SIZE_MAX, NARROW) : 0;
    size_t end = back_to(path, length, 0);
    size_t name = end == 0 ? length : back_to(path, end - 1, 1);
    if (name == 0)
        return ".";
    size_t kept = end == 0 ? 0 : back_to(path, name - 1, 0);
    if (kept == 0)
        kept = name == 2 ? 2 : 1;
    path[kept] = 0;
    return path;
}
