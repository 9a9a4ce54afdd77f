/* The native oracle's driver. Linked to a program with --wrap for the functions below, it runs that
 * program's main many times, each in a child with random inputs of its own seed. It writes the
 * files `a` and `b` in the working directory, and gives the first as standard input.
 *
 * usage: PROGRAM RUNS ALLOCATIONS-MAY-FAIL. It exits with 1 after the first run that fails. */
#include <fcntl.h>
#include <sanitizer/lsan_interface.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { INPUT_LIMIT = 400, MICROSECONDS_FOR_A_RUN = 300000, ENDLESS_RUN_LIMIT = 3 };

static uint64_t random_state;
static unsigned inputs_left, zero_odds, failure_odds, value_range;

int __real_main(int argc, char **argv);
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

const char *__asan_default_options(void)
{
    return "detect_stack_use_after_return=1:allocator_may_return_null=1:symbolize=0:"
           "hard_rss_limit_mb=1000";
}

static unsigned random_below(unsigned limit)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)(random_state >> 33) % limit;
}

/* Mostly small, so that keys collide and indices fit. Zeros end loops, so in the end all are 0. */
static int next_input(void)
{
    if (!inputs_left)
        return 0;
    inputs_left--;
    return random_below(zero_odds) ? (int)random_below(value_range) - 2 : 0;
}

#define INPUT(type, name)                                                                          \
    __attribute__((weak)) type __VERIFIER_nondet_##name(void)                                      \
    {                                                                                              \
        return (type)next_input();                                                                 \
    }

INPUT(_Bool, bool)
INPUT(char, char)
INPUT(unsigned char, uchar)
INPUT(short, short)
INPUT(unsigned short, ushort)
INPUT(int, int)
INPUT(unsigned, uint)
INPUT(long, long)
INPUT(unsigned long, ulong)

__attribute__((weak)) void __VERIFIER_assume(int holds)
{
    if (!holds)
        _exit(0);
}

__attribute__((weak)) void __VERIFIER_error(void)
{
    fputs("Assertion failed: __VERIFIER_error is called\n", stderr);
    _exit(1);
}

__attribute__((weak)) void reach_error(void)
{
    __VERIFIER_error();
}

__attribute__((weak)) void __VERIFIER_assert(int holds)
{
    if (!holds)
        __VERIFIER_error();
}

__attribute__((weak)) void __VERIFIER_plot(void)
{
}

static int allocation_fails(void)
{
    return failure_odds && !random_below(failure_odds);
}

void *__wrap_malloc(size_t size)
{
    return allocation_fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return allocation_fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return allocation_fails() ? NULL : __real_realloc(block, size);
}

/* Giving up is no error, but what was lost before is. */
void __wrap_abort(void)
{
    __lsan_do_leak_check();
    _exit(0);
}

void __wrap_exit(int status)
{
    (void)status;
    __wrap_abort();
}

/* LeakSanitizer would take what main left on the stack for live pointers. */
__attribute__((noinline, no_sanitize("address"))) static void wipe_stack(void)
{
    volatile char below[1 << 16];
    for (size_t i = 0; i < sizeof below; i++)
        below[i] = 0;
}

/* Short words that are often options. Each has a block of its own, so that its end is guarded. */
static char **random_arguments(int count)
{
    char **words = __real_calloc((size_t)count + 1, sizeof *words);
    for (int i = 0; words && i < count; i++) {
        static const char *const alphabets[] = {"--ab", "ab", "0129", "-abcdfhilnpstuw1"};
        const char *alphabet = alphabets[random_below(2) ? 0 : random_below(4)];
        unsigned length = random_below(5);
        words[i] = __real_calloc(length + 1, 1);
        for (unsigned k = 0; words[i] && k < length; k++)
            words[i][k] = alphabet[random_below((unsigned)strlen(alphabet))];
        if (words[i] && length > 1 && !random_below(3))
            words[i][0] = '-';
        __lsan_ignore_object(words[i]);
    }
    __lsan_ignore_object(words);
    return words;
}

/* Lines of a few letters, or any bytes, and at times more than a stream's buffer holds. */
static void write_random_file(const char *name)
{
    static char bytes[1 << 15];
    unsigned size = random_below(1U << random_below(16)), is_text = random_below(4);
    for (unsigned i = 0; i < size; i++)
        bytes[i] = (char)(is_text ? "aab \t\n"[random_below(6)] : (int)random_below(256));
    int file = open(name, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    if (file < 0 || write(file, bytes, size) < 0 || close(file))
        _exit(2);
}

static void run_once(unsigned seed, int allocations_may_fail)
{
    random_state = seed * 0x9e3779b97f4a7c15U;
    inputs_left = INPUT_LIMIT;
    zero_odds = 2U << random_below(5);
    value_range = random_below(2) ? 8 : 40;
    failure_odds = allocations_may_fail && random_below(2) ? 2U << random_below(5) : 0;
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = MICROSECONDS_FOR_A_RUN},
              NULL);
    int count = 1 + (int)random_below(6);
    char **words = random_arguments(count);
    write_random_file("a");
    write_random_file("b");
    if (!freopen("a", "r", stdin) || !freopen("/dev/null", "w", stdout))
        _exit(2);
    __real_main(count, words);
    wipe_stack();
    __wrap_abort();
}

int __wrap_main(int argc, char **argv)
{
    unsigned long runs = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    for (unsigned seed = 1, endless = 0; seed <= runs && endless < ENDLESS_RUN_LIMIT; seed++) {
        pid_t child = fork();
        if (child == 0)
            run_once(seed, argv[2][0] == '1');
        int status;
        if (child < 0 || waitpid(child, &status, 0) != child)
            _exit(2);
        if (WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM)
            endless++;
        else if (status != 0)
            _exit(1);
    }
    _exit(0);
}
