/* Extended attributes of files. A call with a size of 0 only asks how much room the answer needs.
 */
#include "posix.h"

enum { LARGEST_VALUE = 65536 };

static ssize_t get_value(const char *name, void *to, size_t size)
{
    CHECK_STRING(name);
    if (FAILS("getxattr"))
        return -1;
    size_t count = INPUT_BETWEEN("size of the attribute", 0, LARGEST_VALUE);
    if (size > 0) {
        memprove_assume(count <= size);
        memprove_fill_arbitrary(to, count);
    }
    return (ssize_t)count;
}

/* Names, each with its terminator. None is empty, which arbitrary bytes would not respect. */
static ssize_t list_names(char *to, size_t size)
{
    if (FAILS("listxattr"))
        return -1;
    size_t count = INPUT_BETWEEN("size of the names", 0, LARGEST_VALUE);
    if (size > 0 && count > 0) {
        memprove_assume(count <= size);
        memprove_fill_approximate(to, count - 1, NARROW, 0);
        to[count - 1] = 0;
    }
    return (ssize_t)count;
}

#define ATTRIBUTE_FUNCTIONS(prefix, file_type, check)                                              \
    ssize_t prefix##getxattr(file_type file, const char *name, void *to, size_t size)              \
    {                                                                                              \
        check(file);                                                                               \
        return get_value(name, to, size);                                                          \
    }                                                                                              \
    ssize_t prefix##listxattr(file_type file, char *to, size_t size)                               \
    {                                                                                              \
        check(file);                                                                               \
        return list_names(to, size);                                                               \
    }                                                                                              \
    int prefix##setxattr(file_type file, const char *name, const void *value, size_t size)         \
    {                                                                                              \
        check(file);                                                                               \
        CHECK_STRING(name);                                                                        \
        memprove_check_read(value, size);                                                          \
        return OUTCOME("setxattr");                                                                \
    }                                                                                              \
    int prefix##removexattr(file_type file, const char *name)                                      \
    {                                                                                              \
        check(file);                                                                               \
        CHECK_STRING(name);                                                                        \
        return OUTCOME("removexattr");                                                             \
    }

ATTRIBUTE_FUNCTIONS(, const char *, CHECK_STRING)
ATTRIBUTE_FUNCTIONS(l, const char *, CHECK_STRING)
ATTRIBUTE_FUNCTIONS(f, int, memprove_check_initialised)
