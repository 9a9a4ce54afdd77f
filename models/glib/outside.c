/* The inputs that GLib programs take most often: whole files, the environment and chance. */
#include "glib.h"

char *getenv(const char *name);

enum { FILE_ERROR_COUNT = 25 };

unsigned g_file_error_quark(void)
{
    return g_quark_from_string("g-file-error-quark");
}

static void set_file_error(GError **place)
{
    if (!place || *place)
        return;
    size_t length = __memprove_approximate_between(1, LARGEST_OBJECT - 1);
    GError *error = __memprove_glib_allocate(sizeof *error);
    error->domain = g_file_error_quark();
    error->code = (int)__memprove_between((size_t)memprove_guess(5), 0, FILE_ERROR_COUNT - 1);
    error->message = __memprove_glib_allocate(length + 1);
    memprove_fill_approximate(error->message, length, NARROW, 1);
    error->message[length] = 0;
    *place = error;
}

int g_file_get_contents(const char *path, char **contents, size_t *length, GError **error)
{
    if (!path || !contents)
        return 0;
    CHECK_STRING(path);
    int fails = FAILS("g_file_get_contents");
    size_t size = fails ? 0 : INPUT_BETWEEN("the size of the file", 0, LARGEST_OBJECT - 1);
    if (length)
        *length = size;
    *contents = NULL;
    if (fails) {
        set_file_error(error);
        return 0;
    }
    *contents = memprove_allocate(size + 1, 16, MEMPROVE_ARBITRARY);
    (*contents)[size] = 0;
    return 1;
}

int g_file_set_contents(const char *path, const char *contents, ssize_t length, GError **error)
{
    if (!path || (!contents && length))
        return 0;
    CHECK_STRING(path);
    memprove_check_read(contents, length < 0 ? strlen(contents) : (size_t)length);
    if (!FAILS("g_file_set_contents"))
        return 1;
    set_file_error(error);
    return 0;
}

const char *g_getenv(const char *name)
{
    return name ? getenv(name) : NULL;
}

unsigned g_random_int(void)
{
    return (unsigned)memprove_input("g_random_int", 32, 0);
}

int g_random_int_range(int begin, int end)
{
    if (end <= begin)
        return begin;
    int value = (int)memprove_input("g_random_int_range", 32, 1);
    memprove_assume((value >= begin) & (value < end));
    return value;
}
