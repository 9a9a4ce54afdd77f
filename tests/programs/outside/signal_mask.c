/* A handler that uses a block must be kept out while the block is replaced.
 * examines: on_signal
 * verdict(JUMP): unknown
 * reason: longjmp
 */
#include "../support/common.h"

#include <setjmp.h>
#include <signal.h>

static char *buffer;
static sigjmp_buf again;

static void on_signal(int number)
{
#ifdef JUMP
    siglongjmp(again, 1);
#endif
    if (buffer)
        buffer[0] = (char)number; /* expect(BUG): use-after-free */
}

int main(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, UNLESS_BUG(SIGUSR1, SIGUSR2));
    buffer = allocate(1);
#ifdef JUMP
    if (sigsetjmp(again, 1))
        return 1;
#endif
    signal(SIGUSR1, on_signal);
    raise(SIGUSR1);
    assert(buffer[0] == SIGUSR1);
    sigprocmask(SIG_BLOCK, &set, NULL);
    free(buffer);
    buffer = NULL;
    sigprocmask(SIG_UNBLOCK, &set, NULL);
}
