/* Diagnostics that go to standard error or the system's log, and may end the program: the families
 * of err, warn, error and syslog. Their formats and arguments are checked as printf's are. */
#include "format.h"
#include "stream.h"

NORETURN void exit(int status);

/* Set if the program can change the name with which messages start. */
char **__memprove_short_name, **__memprove_full_name;

static void check_name(char **variable)
{
    if (variable && *variable)
        CHECK_STRING(*variable);
}

static void check_message(const char *format, va_list arguments)
{
    if (format)
        __memprove_format(NULL, 0, NARROW, 0, format, arguments);
}

#define CHECK_WITH(check, format)                                                                  \
    va_list arguments;                                                                             \
    __builtin_va_start(arguments, format);                                                         \
    check(format, arguments);                                                                      \
    __builtin_va_end(arguments)

static void check_warning(const char *format, va_list arguments)
{
    check_name(__memprove_short_name);
    check_message(format, arguments);
}

/* The twins differ only in whether they print errno's text. */
#define DIAGNOSTICS(x)                                                                             \
    void vwarn##x(const char *format, va_list arguments)                                           \
    {                                                                                              \
        check_warning(format, arguments);                                                          \
    }                                                                                              \
    void warn##x(const char *format, ...)                                                          \
    {                                                                                              \
        CHECK_WITH(check_warning, format);                                                         \
    }                                                                                              \
    NORETURN void verr##x(int status, const char *format, va_list arguments)                       \
    {                                                                                              \
        check_warning(format, arguments);                                                          \
        exit(status);                                                                              \
    }                                                                                              \
    NORETURN void err##x(int status, const char *format, ...)                                      \
    {                                                                                              \
        CHECK_WITH(check_warning, format);                                                         \
        exit(status);                                                                              \
    }

DIAGNOSTICS()
DIAGNOSTICS(x)

unsigned error_message_count;
int error_one_per_line;
void (*error_print_progname)(void);

static void begin_error(int number)
{
    memprove_check_initialised(number);
    if (__memprove_flush_buffers)
        __memprove_flush(__memprove_stream(stdout));
    if (error_print_progname)
        error_print_progname();
    else
        check_name(__memprove_full_name);
}

static void end_error(int status)
{
    error_message_count++;
    if (status != 0)
        exit(status);
}

void error(int status, int number, const char *format, ...)
{
    begin_error(number);
    memprove_check_read(format, 1);
    CHECK_WITH(check_message, format);
    end_error(status);
}

/* A message for the same line as the last one may be left out, and then it ends nothing. */
static int repeats_line(const char *file, unsigned line)
{
    static const char *last_file;
    static unsigned last_line;
    if (line == last_line &&
        (file == last_file || (file && last_file && strcmp(file, last_file) == 0)))
        return 1;
    last_file = file;
    last_line = line;
    return 0;
}

void error_at_line(int status, int number, const char *file, unsigned line, const char *format, ...)
{
    if (error_one_per_line && repeats_line(file, line))
        return;
    begin_error(number);
    if (file)
        CHECK_STRING(file);
    memprove_check_read(format, 1);
    CHECK_WITH(check_message, format);
    end_error(status);
}

/* openlog keeps its pointer, and each message reads it. */
static const char *log_name;

void openlog(const char *name, int options, int facility)
{
    memprove_check_initialised(options | facility);
    if (name)
        log_name = name;
}

void closelog(void)
{
    log_name = NULL;
}

int setlogmask(int mask)
{
    static int present = 0xff;
    int before = present;
    if (mask != 0)
        present = mask;
    return before;
}

static void check_log_entry(int priority, const char *format, va_list arguments)
{
    memprove_check_initialised(priority);
    if (log_name)
        CHECK_STRING(log_name);
    else
        check_name(__memprove_short_name);
    __memprove_format(NULL, 0, NARROW, 0, format, arguments);
}

void vsyslog(int priority, const char *format, va_list arguments)
{
    check_log_entry(priority, format, arguments);
}

void __vsyslog_chk(int priority, int flag, const char *format, va_list arguments)
{
    (void)flag;
    check_log_entry(priority, format, arguments);
}

#define LOG(priority, format)                                                                      \
    va_list arguments;                                                                             \
    __builtin_va_start(arguments, format);                                                         \
    check_log_entry(priority, format, arguments);                                                  \
    __builtin_va_end(arguments)

void syslog(int priority, const char *format, ...)
{
    LOG(priority, format);
}

void __syslog_chk(int priority, int flag, const char *format, ...)
{
    (void)flag;
    LOG(priority, format);
}
