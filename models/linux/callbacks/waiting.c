/* Functions in which a driver waits. Interrupts and deferred work may run meanwhile. */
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

enum { ERESTARTSYS = 512 };

int wait_for_completion_interruptible(void)
{
    __memprove_sleep();
    return CHOOSE("a signal ends the wait") ? -ERESTARTSYS : 0;
}

int wait_for_completion_killable(void) SAME_AS(wait_for_completion_interruptible);

long wait_for_completion_interruptible_timeout(void)
{
    long left = schedule_timeout();
    return CHOOSE("a signal ends the wait") ? -ERESTARTSYS : left;
}

long wait_for_completion_killable_timeout(void) SAME_AS(wait_for_completion_interruptible_timeout);
