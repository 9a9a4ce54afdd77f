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

/* A proof looks at no character of an unknown path, which keeps the string in one piece. */
static int is_left_open(const char *path)
{
    return memprove_is_proof() && !__memprove_is_known_text(path);
}

/* GNU's, which <string.h> declares. */
char *basename(const char *path)
{
    size_t length = __memprove_length(path, SIZE_MAX, NARROW);
    return (char *)path + (is_left_open(path) ? __memprove_approximate_between(0, length)
                                              : back_to(path, length, 1));
}

char *__xpg_basename(char *path)
{
    size_t length = path ? __memprove_length(path, SIZE_MAX, NARROW) : 0;
    if (length == 0)
        return ".";
    int is_open = is_left_open(path);
    size_t end = is_open ? __memprove_approximate_between(1, length) : back_to(path, length, 0);
    if (end == 0)
        return path + length - 1;
    if (end < length)
        path[end] = 0;
    return path +
           (is_open ? __memprove_approximate_between(0, end - 1) : back_to(path, end - 1, 1));
}

/* Exactly two slashes at the start are kept. */
char *dirname(char *path)
{
    size_t length = path ? __memprove_length(path, SIZE_MAX, NARROW) : 0;
    if (length > 0 && is_left_open(path)) {
        if (memprove_approximate(1))
            return ".";
        path[__memprove_approximate_between(1, length)] = 0;
        return path;
    }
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
