/* The hashes and comparisons that GLib offers for the keys of a table. */
#include "glib.h"

static int is_end(const void *string, size_t index)
{
    return ((const char *)string)[index] == 0;
}

/* The hash of an unknown string would give the solver much work and the program nothing. */
unsigned g_str_hash(const signed char *string)
{
    size_t length = strlen((const char *)string);
    if (!__memprove_is_known(SIZE_MAX, is_end, string))
        return (unsigned)memprove_approximate(32);
    unsigned hash = 5381;
    for (size_t i = 0; i < length; i++)
        hash = 33 * hash + (unsigned)string[i];
    return hash;
}

unsigned g_direct_hash(const void *pointer)
{
    return memprove_is_constant((size_t)pointer) ? (unsigned)(size_t)pointer
                                                 : (unsigned)memprove_approximate(32);
}

int g_direct_equal(const void *first, const void *second)
{
    return first == second;
}

unsigned g_int_hash(const int *number)
{
    return (unsigned)*number;
}

int g_int_equal(const int *first, const int *second)
{
    return *first == *second;
}

/* Its formula differs between versions. */
unsigned g_int64_hash(const long long *number)
{
    memprove_check_read(number, sizeof *number);
    return (unsigned)memprove_approximate(32);
}

int g_int64_equal(const long long *first, const long long *second)
{
    return *first == *second;
}
