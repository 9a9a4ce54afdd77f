/* Handlers interrupt each other as deep as their masks allow. */
#include <signal.h>

static volatile sig_atomic_t depth;

static void on_signal(int number)
{
#ifdef THIRD
    char seen[2];
#else
    char seen[4];
#endif
    int outer = depth++;
    seen[outer] = (char)number; /* expect(THIRD): out-of-bounds */ /* expect(FIFTH): out-of-bounds */
    depth = outer;
}

int main(void)
{
    struct sigaction action = {.sa_handler = on_signal};
#ifdef FIFTH
    action.sa_flags = SA_NODEFER;
#else
    sigaction(SIGINT, &action, 0);
    sigaction(SIGTERM, &action, 0);
#endif
    sigaction(SIGHUP, &action, 0);
}
