/* GLib's logging, printing and assertions. A text that leaves the program is checked, and not
 * produced. A failed g_assert is a finding; g_error ends the program on purpose, as abort does. */
#include "glib.h"

int vprintf(const char *format, va_list arguments);
int vfprintf(FILE *stream, const char *format, va_list arguments);

enum { FLAG_FATAL = 2, LEVEL_ERROR = 4 };

int g_printf(const char *format, ...)
{
    FORWARD_ARGUMENTS(format, format ? vprintf(format, arguments) : -1);
}

SAME_AS(g_printf, g_print);
SAME_AS(g_printf, g_printerr);

int g_fprintf(FILE *stream, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, vfprintf(stream, format, arguments));
}

int g_logv(const char *domain, int level, const char *format, va_list arguments)
{
    if (domain)
        CHECK_STRING(domain);
    vprintf(format, arguments);
    if (level & (FLAG_FATAL | LEVEL_ERROR))
        memprove_abort();
    return 0;
}

int g_log(const char *domain, int level, const char *format, ...)
{
    FORWARD_ARGUMENTS(format, g_logv(domain, level, format, arguments));
}

int g_log_structured_standard(const char *domain, int level, const char *file, const char *line,
                              const char *function, const char *format, ...)
{
    (void)file, (void)line, (void)function;
    FORWARD_ARGUMENTS(format, g_logv(domain, level, format, arguments));
}

/* After g_return_if_fail and g_warn_if_fail, the program goes on. */
void g_return_if_fail_warning(void)
{
}

SAME_AS(g_return_if_fail_warning, g_warn_message);

NORETURN void g_assertion_message(void)
{
    memprove_fail("assertion", "the assertion fails");
}

SAME_AS(g_assertion_message, g_assertion_message_expr);
SAME_AS(g_assertion_message, g_assertion_message_cmpstr);
SAME_AS(g_assertion_message, g_assertion_message_cmpstrv);
SAME_AS(g_assertion_message, g_assertion_message_cmpnum);
SAME_AS(g_assertion_message, g_assertion_message_cmpint);
SAME_AS(g_assertion_message, g_assertion_message_error);
SAME_AS(g_assertion_message, g_assert_warning);

NORETURN void g_abort(void)
{
    memprove_abort();
}
