/* Functions in which a driver waits. One callback may run meanwhile. */
#include "linux/callbacks/table.h"

void schedule(void)
{
    __memprove_sleep();
}

void wait_for_completion(void) SAME_AS(schedule);

long schedule_timeout(void)
{
    __memprove_sleep();
    return memprove_input("the time that is left", 31, 0);
}

long wait_for_completion_timeout(void) SAME_AS(schedule_timeout);
