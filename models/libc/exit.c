/* The ends of a program, and failed assertions. */
#include "libc.h"

enum { HANDLER_LIMIT = 32 };

typedef struct handler {
    void (*plain)(void);
    void (*with_argument)(void *argument);
    void (*with_status)(int status, void *argument);
    void *argument;
} handler;

typedef struct handler_stack {
    int count, status;
    handler items[HANDLER_LIMIT];
} handler_stack;

static handler_stack at_exit, at_quick;

/* Set by the first handler. Being a pointer, it spares all other programs the handlers' code. */
static void (*run_handlers)(int is_quick, int status);

/* The harness sets this if the program has destructor functions. */
void (*__memprove_destructors)(void);
void (*__memprove_flush_buffers)(void);

static int run_last_handler(void *state)
{
    handler_stack *stack = state;
    if (stack->count == 0)
        return 0;
    handler last = stack->items[--stack->count];
    if (last.with_status)
        last.with_status(stack->status, last.argument);
    else if (last.with_argument)
        last.with_argument(last.argument);
    else
        last.plain();
    return 1;
}

static void run_all_handlers(int is_quick, int status)
{
    handler_stack *stack = is_quick ? &at_quick : &at_exit;
    stack->status = status;
    __memprove_repeat(run_last_handler, stack);
}

static int push(handler_stack *stack, handler added)
{
    if (stack->count == HANDLER_LIMIT)
        memprove_unsupported("more than 32 atexit handlers");
    stack->items[stack->count++] = added;
    run_handlers = run_all_handlers;
    return 0;
}

int atexit(void (*function)(void))
{
    return push(&at_exit, (handler){.plain = function});
}

int on_exit(void (*function)(int status, void *argument), void *argument)
{
    return push(&at_exit, (handler){.with_status = function, .argument = argument});
}

int __cxa_atexit(void (*function)(void *argument), void *argument, void *library)
{
    (void)library;
    return push(&at_exit, (handler){.with_argument = function, .argument = argument});
}

int at_quick_exit(void (*function)(void))
{
    return push(&at_quick, (handler){.plain = function});
}

NORETURN void exit(int status)
{
    memprove_check_initialised(status);
    if (run_handlers)
        run_handlers(0, status);
    if (__memprove_destructors)
        __memprove_destructors();
    if (__memprove_flush_buffers)
        __memprove_flush_buffers();
    memprove_exit();
}

NORETURN void quick_exit(int status)
{
    memprove_check_initialised(status);
    if (run_handlers)
        run_handlers(1, status);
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

NORETURN void __stack_chk_fail(void)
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
