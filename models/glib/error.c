/* GError, and the quarks that name the domains of errors. */
#include "glib.h"

typedef struct quark {
    struct quark *next;
    const char *name;
    unsigned number;
} quark;

/* GLib's own quarks come first, so a program knows no more of a number than that it is not 0. */
enum { FIRST_QUARK = 1000 };

static quark *quarks;

static quark *intern(const char *name, int is_static)
{
    for (quark *known = quarks; known; known = known->next)
        if (strcmp(known->name, name) == 0)
            return known;
    quark *added = __memprove_glib_allocate(sizeof *added);
    added->next = quarks;
    added->name = is_static ? name : g_strdup(name);
    added->number = quarks ? quarks->number + 1 : FIRST_QUARK;
    memprove_escape(added);
    if (!is_static)
        memprove_escape(added->name);
    return quarks = added;
}

unsigned g_quark_from_string(const char *name)
{
    return name ? intern(name, 0)->number : 0;
}

unsigned g_quark_from_static_string(const char *name)
{
    return name ? intern(name, 1)->number : 0;
}

const char *g_intern_string(const char *name)
{
    return name ? intern(name, 0)->name : NULL;
}

const char *g_intern_static_string(const char *name)
{
    return name ? intern(name, 1)->name : NULL;
}

const char *g_quark_to_string(unsigned number)
{
    for (quark *known = quarks; known; known = known->next)
        if (known->number == number)
            return known->name;
    return NULL;
}

static GError *new_error(unsigned domain, int code, char *message)
{
    GError *error = __memprove_glib_allocate(sizeof *error);
    error->domain = domain;
    error->code = code;
    error->message = message;
    return error;
}

GError *g_error_new_literal(unsigned domain, int code, const char *message)
{
    return message && domain ? new_error(domain, code, g_strdup(message)) : NULL;
}

GError *g_error_new_valist(unsigned domain, int code, const char *format, va_list arguments)
{
    return format ? new_error(domain, code, g_strdup_vprintf(format, arguments)) : NULL;
}

#define WITH_ARGUMENTS(statement)                                                                  \
    va_list arguments;                                                                             \
    __builtin_va_start(arguments, format);                                                         \
    statement;                                                                                     \
    __builtin_va_end(arguments)

GError *g_error_new(unsigned domain, int code, const char *format, ...)
{
    if (!domain)
        return NULL;
    WITH_ARGUMENTS(GError *error = g_error_new_valist(domain, code, format, arguments));
    return error;
}

GError *g_error_copy(const GError *error)
{
    return error ? new_error(error->domain, error->code, g_strdup(error->message)) : NULL;
}

void g_error_free(GError *error)
{
    if (error)
        g_free(error->message);
    g_free(error);
}

void g_clear_error(GError **place)
{
    if (place && *place) {
        g_error_free(*place);
        *place = NULL;
    }
}

int g_error_matches(const GError *error, unsigned domain, int code)
{
    return error && error->domain == domain && error->code == code;
}

/* An error that finds its place taken is logged and dropped. */
void g_propagate_error(GError **place, GError *error)
{
    if (place && !*place)
        *place = error;
    else
        g_error_free(error);
}

void g_set_error_literal(GError **place, unsigned domain, int code, const char *message)
{
    if (place)
        g_propagate_error(place, g_error_new_literal(domain, code, message));
}

void g_set_error(GError **place, unsigned domain, int code, const char *format, ...)
{
    if (!place)
        return;
    WITH_ARGUMENTS(g_propagate_error(place, g_error_new_valist(domain, code, format, arguments)));
}

static void add_prefix(GError **place, const char *format, va_list arguments)
{
    if (!place || !*place)
        return;
    char *prefix = g_strdup_vprintf(format, arguments), *old = (*place)->message;
    (*place)->message = g_strconcat(prefix, old, NULL);
    g_free(old);
    g_free(prefix);
}

void g_prefix_error(GError **place, const char *format, ...)
{
    WITH_ARGUMENTS(add_prefix(place, format, arguments));
}

void g_propagate_prefixed_error(GError **place, GError *error, const char *format, ...)
{
    g_propagate_error(place, error);
    WITH_ARGUMENTS(add_prefix(place, format, arguments));
}
