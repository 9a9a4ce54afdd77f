/* Signals. */
#include "libc/libc.h"

void *signal(int number, void *handler)
{
    memprove_check_initialised(number);
    if ((size_t)handler > 1)
        memprove_note_assumption("no signal is delivered to a handler");
    return (void *)(size_t)memprove_approximate(LONG_BITS);
}

void *__sysv_signal(int number, void *handler)
{
    return signal(number, handler);
}

int sigaction(int number, void *const *action, void *previous)
{
    enum { ACTION_SIZE = 128 + 3 * sizeof(long) };
    if (action)
        signal(number, *action);
    if (previous)
        memprove_fill_arbitrary(previous, ACTION_SIZE);
    return STATUS("sigaction");
}

void raise(void)
{
    memprove_unsupported("raise is called, and signals are not modelled");
}
