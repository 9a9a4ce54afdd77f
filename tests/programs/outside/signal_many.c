/* More signals than a proof follows one by one: stand-ins cover the deeper handlers. */
#include <signal.h>

static volatile sig_atomic_t count, last;

static void on_signal(int number)
{
    count = 1;
    last = number;
}

int main(void)
{
    char seen[2];
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_NODEFER};
    sigaction(SIGINT, &action, 0);
#ifdef BUG
    seen[last] = 1; /* expect(BUG): out-of-bounds */
#endif
    seen[last & 1] = 1;
}
