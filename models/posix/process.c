/* Starting, replacing and awaiting processes. Each process has a copy of the memory, so following
 * both results of fork covers both. A successful exec ends the execution without any check, so only
 * its failure is followed. */
#include "posix.h"

char __memprove_shares_memory;

int fork(void)
{
    if (__memprove_shares_memory)
        memprove_unsupported("fork is called, and both processes can write a shared mapping");
    if (FAILS("fork"))
        return -1;
    int child = (int)INPUT_BETWEEN("fork", 0, LAST_PROCESS);
    if (child == 0)
        __memprove_become_child();
    return child;
}

ALSO_NAMED(fork, _Fork);

int daemon(int keeps_directory, int keeps_descriptors)
{
    memprove_check_initialised(keeps_directory | keeps_descriptors);
    __memprove_become_child();
    return OUTCOME("daemon");
}

/* Linux takes NULL for an empty vector. */
static void check_program(const char *path, char *const *arguments, char *const *environment)
{
    CHECK_STRING(path);
    if (arguments)
        __memprove_check_strings(arguments);
    if (environment)
        __memprove_check_strings(environment);
}

static int execute(const char *path, char *const *arguments, char *const *environment)
{
    check_program(path, arguments, environment);
    __memprove_set_any_errno();
    return -1;
}

ALSO_NAMED(execute, execve);
ALSO_NAMED(execute, execvpe);

int execv(const char *path, char *const *arguments)
{
    __memprove_check_command(path);
    return execute(path, arguments, NULL);
}

ALSO_NAMED(execv, execvp);

int fexecve(int descriptor, char *const *arguments, char *const *environment)
{
    memprove_check_initialised(descriptor);
    return execute("", arguments, environment);
}

static int check_next_argument(void *arguments)
{
    const char *argument = __builtin_va_arg(*(va_list *)arguments, const char *);
    if (argument)
        CHECK_STRING(argument);
    return argument != NULL;
}

static int execute_list(const char *path, const char *first, va_list *rest, int has_environment)
{
    if (first) {
        CHECK_STRING(first);
        __memprove_repeat(check_next_argument, rest);
    }
    return has_environment ? execute(path, NULL, __builtin_va_arg(*rest, char *const *))
                           : execv(path, NULL);
}

int execl(const char *path, const char *first, ...)
{
    FORWARD_ARGUMENTS(first, execute_list(path, first, &arguments, 0));
}

int execle(const char *path, const char *first, ...)
{
    FORWARD_ARGUMENTS(first, execute_list(path, first, &arguments, 1));
}

ALSO_NAMED(execl, execlp);

/* The list of actions is a block, which leaks unless it is destroyed. */
typedef struct spawn_actions {
    int allocated, used;
    void *list;
    int padding[16];
} spawn_actions;

enum { SPAWN_ATTRIBUTES_SIZE = 336, SIGNAL_SET_SIZE = 128 };

int posix_spawn(int *child, const char *path, const spawn_actions *actions, const void *attributes,
                char *const *arguments, char *const *environment)
{
    check_program(path, arguments, environment);
    if (actions && actions->used)
        memprove_check_read(actions->list, 1);
    if (attributes)
        memprove_check_read(attributes, SPAWN_ATTRIBUTES_SIZE);
    if (memprove_input("posix_spawn fails", 1, 0))
        return errno = ANY_ERROR;
    if (child)
        *child = (int)INPUT_BETWEEN("the new process", 1, LAST_PROCESS);
    return 0;
}

ALSO_NAMED(posix_spawn, posix_spawnp);

int posix_spawn_file_actions_init(spawn_actions *actions)
{
    memprove_fill(actions, 0, sizeof *actions, NARROW);
    return 0;
}

int posix_spawn_file_actions_destroy(spawn_actions *actions)
{
    free(actions->list);
    return 0;
}

static int add_action(spawn_actions *actions, int descriptor)
{
    if (descriptor < 0)
        return EBADF;
    if (!actions->list && !(actions->list = malloc(1)))
        return ENOMEM;
    memprove_check_write(actions->list, 1);
    if (DOUBTFULLY("the descriptor is above the limit, or the list cannot grow"))
        return ANY_ERROR;
    actions->used = 1;
    return 0;
}

ALSO_NAMED(add_action, posix_spawn_file_actions_addclose);
ALSO_NAMED(add_action, posix_spawn_file_actions_adddup2);

int posix_spawn_file_actions_addopen(spawn_actions *actions, int descriptor, const char *path)
{
    CHECK_STRING(path);
    return add_action(actions, descriptor);
}

int posix_spawnattr_init(void *attributes)
{
    memprove_fill(attributes, 0, SPAWN_ATTRIBUTES_SIZE, NARROW);
    return 0;
}

int posix_spawnattr_destroy(void *attributes)
{
    memprove_check_write(attributes, SPAWN_ATTRIBUTES_SIZE);
    return 0;
}

int posix_spawnattr_setflags(void *attributes, short flags)
{
    return flags & ~0xff ? EINVAL : posix_spawnattr_destroy(attributes);
}

int posix_spawnattr_setsigmask(void *attributes, const void *signals)
{
    memprove_check_read(signals, SIGNAL_SET_SIZE);
    return posix_spawnattr_destroy(attributes);
}

ALSO_NAMED(posix_spawnattr_destroy, posix_spawnattr_setpgroup);
ALSO_NAMED(posix_spawnattr_setsigmask, posix_spawnattr_setsigdefault);

enum { USAGE_LONGS = 18, DOES_NOT_WAIT = 1 };

/* How a child ends follows from its code, so its status is a guess. */
static int await(int wanted, int *status, int options, long *usage)
{
    memprove_check_initialised(wanted | options);
    if (FAILS("waiting"))
        return -1;
    if ((options & DOES_NOT_WAIT) && memprove_input("no child has ended", 1, 0))
        return 0;
    if (status)
        *status = (int)memprove_guess(16);
    if (usage)
        __memprove_guess_longs(usage, USAGE_LONGS);
    return wanted > 0 ? wanted : (int)GUESSED_IN(1, LAST_PROCESS);
}

ALSO_NAMED(await, wait4);

int wait3(int *status, int options, long *usage)
{
    return await(-1, status, options, usage);
}

int waitpid(int wanted, int *status, int options)
{
    return await(wanted, status, options, NULL);
}

int wait(int *status)
{
    return await(-1, status, 0, NULL);
}

int waitid(int kind, unsigned wanted, void *details, int options)
{
    enum { DETAILS_SIZE = 128 };
    memprove_check_initialised(kind | wanted | options);
    if (FAILS("waiting"))
        return -1;
    if (details)
        __memprove_guess_longs(details, DETAILS_SIZE / sizeof(long));
    return 0;
}

int getrusage(int whose, long *usage)
{
    if (!IN_RANGE(whose + 1, 0, 2))
        return __memprove_refuse(EINVAL);
    __memprove_guess_longs(usage, USAGE_LONGS);
    usage[1] = (long)GUESSED_IN(0, 999999);
    usage[3] = (long)GUESSED_IN(0, 999999);
    return 0;
}

/* -1 is a priority too, so only errno tells a failure. */
int getpriority(int kind, int whose)
{
    memprove_check_initialised(kind | whose);
    return FAILS("getpriority") ? -1 : (int)INPUT_BETWEEN("priority + 20", 0, 39) - 20;
}

int nice(int step)
{
    memprove_check_initialised(step);
    return FAILS("nice") ? -1 : (int)GUESSED_IN(0, 39) - 20;
}

ON_NUMBERS(setpriority, (int kind, int whose, int priority), kind | whose | priority)

int sched_yield(void)
{
    return 0;
}

int sched_getaffinity(int whose, size_t size, void *processors)
{
    memprove_check_initialised(whose);
    if (FAILS("sched_getaffinity"))
        return -1;
    memprove_fill_approximate(processors, size, NARROW, 0);
    return 0;
}

int sched_setaffinity(int whose, size_t size, const void *processors)
{
    memprove_check_initialised(whose);
    memprove_check_read(processors, size);
    return OUTCOME("sched_setaffinity");
}

int __sched_cpucount(size_t size, const void *processors)
{
    memprove_check_read(processors, size);
    return (int)GUESSED_IN(0, 8 * size);
}

int prctl(int request, ...)
{
    enum { SET_DEATH_SIGNAL = 1, SET_DUMPABLE = 4, SET_NAME = 15, GET_NAME, NO_NEW_RIGHTS = 38 };
    if (request == SET_DEATH_SIGNAL || request == SET_DUMPABLE || request == NO_NEW_RIGHTS)
        return OUTCOME("prctl");
    if (request != SET_NAME && request != GET_NAME)
        memprove_unsupported("prctl is called with a request that is not modelled");
    va_list arguments;
    __builtin_va_start(arguments, request);
    char *name = __builtin_va_arg(arguments, char *);
    __builtin_va_end(arguments);
    if (request == SET_NAME)
        __memprove_length(name, 15, NARROW);
    else
        __memprove_put_some_text(name, 15)[GUESSED_IN(0, 15)] = 0;
    return 0;
}
