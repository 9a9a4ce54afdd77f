/* Sets of signals. Of a sigset_t's 128 bytes, only the first 8 mean anything. */
#include "signal.h"

int sigemptyset(signal_set *set)
{
    memprove_fill(set, 0, sizeof *set, 1);
    return 0;
}

int sigfillset(signal_set *set)
{
    sigemptyset(set);
    set->members = ~(SIGNAL_BIT(32) | SIGNAL_BIT(33));
    return 0;
}

int sigaddset(signal_set *set, int number)
{
    if (!IS_SIGNAL(number))
        return __memprove_refuse(EINVAL);
    set->members |= SIGNAL_BIT(number);
    return 0;
}

int sigdelset(signal_set *set, int number)
{
    if (!IS_SIGNAL(number))
        return __memprove_refuse(EINVAL);
    set->members &= ~SIGNAL_BIT(number);
    return 0;
}

int sigismember(const signal_set *set, int number)
{
    return IN_RANGE(number, 1, LAST_SIGNAL) ? (set->members & SIGNAL_BIT(number)) != 0
                                            : __memprove_refuse(EINVAL);
}

int sigpending(signal_set *set)
{
    set->members = (signal_bits)memprove_approximate(64);
    return 0;
}

int sigwait(const signal_set *set, int *number)
{
    int arrived = (int)INPUT_BETWEEN("the signal", 1, LAST_SIGNAL);
    memprove_assume((set->members & SIGNAL_BIT(arrived)) != 0);
    *number = arrived;
    return 0;
}

int __libc_current_sigrtmin(void)
{
    return 34;
}

int __libc_current_sigrtmax(void)
{
    return LAST_SIGNAL;
}

unsigned alarm(unsigned seconds)
{
    memprove_check_initialised(seconds);
    return (unsigned)memprove_approximate(32);
}

int getitimer(int which, moment *interval_and_value)
{
    memprove_check_initialised(which);
    __memprove_guess_longs(interval_and_value, 4);
    return 0;
}

int setitimer(int which, const moment *wanted, moment *previous)
{
    memprove_check_read(wanted, wanted ? 2 * sizeof *wanted : 0);
    return previous ? getitimer(which, previous) : 0;
}
