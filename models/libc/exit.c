/* The ends of a program, and failed assertions. */
#include "libc.h"

enum { HANDLER_LIMIT = 32 };

static void (*handlers[HANDLER_LIMIT])(void);
static int handler_count;

/* Set by the first atexit. Being a pointer, it spares all other programs the handlers' code. */
static void (*run_handlers)(void);

/* The harness sets this if the program has destructor functions. */
void (*__memprove_destructors)(void);

static int run_last_handler(void *unused)
{
    (void)unused;
    if (handler_count == 0)
        return 0;
    handlers[--handler_count]();
    return 1;
}

static void run_all_handlers(void)
{
    __memprove_repeat(run_last_handler, NULL);
}

int atexit(void (*handler)(void))
{
    if (handler_count == HANDLER_LIMIT)
        memprove_unsupported("more than 32 atexit handlers");
    handlers[handler_count++] = handler;
    run_handlers = run_all_handlers;
    return 0;
}

NORETURN void exit(int status)
{
    memprove_check_initialised(status);
    if (run_handlers)
        run_handlers();
    if (__memprove_destructors)
        __memprove_destructors();
    memprove_exit();
}

NORETURN void _exit(int status)
{
    memprove_check_initialised(status);
    memprove_exit();
}

NORETURN void _Exit(int status)
{
    _exit(status);
}

NORETURN void abort(void)
{
    memprove_abort();
}

NORETURN void __assert_fail(const char *condition, const char *file, unsigned line,
                            const char *function)
{
    (void)condition, (void)file, (void)line, (void)function;
    memprove_fail("assertion", "the assertion fails");
}

NORETURN void __assert(const char *condition, const char *file, int line)
{
    __assert_fail(condition, file, line, NULL);
}

NORETURN void __assert_perror_fail(int number, const char *file, unsigned line,
                                   const char *function)
{
    (void)number;
    __assert_fail(NULL, file, line, function);
}
