/* A handler may run between any two steps, so a flag that it sets is read once.
 * examines: on_signal
 */
#include "../support/common.h"

#include <signal.h>
#include <unistd.h>

static volatile sig_atomic_t pending;

static void on_signal(int number)
{
    pending = number == SIGINT ? 1 : 4;
}

int main(void)
{
    int counts[4] = {0};
    struct sigaction action = {.sa_handler = on_signal};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    signal(SIGTERM, on_signal);
    for (;;) {
        int seen = pending;
        if (seen < 4)
            counts[UNLESS_BUG(seen, pending)] = 1; /* expect(BUG): out-of-bounds */
        pause();
    }
}
