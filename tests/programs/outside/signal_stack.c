/* A handler's frames go on the stack that sigaltstack was last given. */
#include "../support/common.h"

#include <signal.h>

static void on_signal(int number)
{
    (void)number;
}

int main(void)
{
    stack_t stack = {.ss_sp = malloc(65536), .ss_size = 65536};
    if (!stack.ss_sp || sigaltstack(&stack, NULL))
        abort();
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = on_signal, .sa_flags = SA_ONSTACK}, NULL);
    raise(SIGUSR1);
    if (sigaltstack(UNLESS_BUG(&(stack_t){.ss_flags = SS_DISABLE}, NULL), NULL))
        abort();
    free(stack.ss_sp);
    raise(SIGUSR1); // expect(BUG): use-after-free
}
