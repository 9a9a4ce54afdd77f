/* Functions in which a driver waits. Interrupts and deferred work may run meanwhile. */
#include "linux/callbacks/table.h"

enum { ERESTARTSYS = 512 };
enum { DONE_FOR_ALL = -1 };

void schedule(void)
{
    __memprove_sleep();
}

long schedule_timeout(void)
{
    __memprove_sleep();
    return memprove_input("the time that is left", 31, 0);
}

/* A proof needs no count, since it lets every wait end in every way. */
static void set_done(void *completion, int count)
{
    if (!memprove_is_proof())
        SET(int, completion, "completion.done", count);
}

static int done(void *completion)
{
    return GET(int, completion, "completion.done");
}

void complete(void *completion)
{
    memprove_check_write(completion, sizeof(int));
    if (!memprove_is_proof() && done(completion) != DONE_FOR_ALL)
        set_done(completion, done(completion) + 1);
}

void complete_all(void *completion)
{
    memprove_check_write(completion, sizeof(int));
    set_done(completion, DONE_FOR_ALL);
}

/* What completes it may be a function that does not run during a wait, so the path goes on. */
static void consume(void *completion)
{
    memprove_check_write(completion, sizeof(int));
    if (memprove_is_proof() || !IS_OWN(completion) || !HAS("completion.done"))
        return;
    if (!done(completion))
        memprove_doubt("nothing on that path completes what the driver waits for");
    else if (done(completion) != DONE_FOR_ALL)
        set_done(completion, done(completion) - 1);
}

void wait_for_completion(void *completion)
{
    __memprove_sleep();
    consume(completion);
}

long wait_for_completion_timeout(void *completion)
{
    __memprove_sleep();
    bool is_done = !memprove_is_proof() && IS_OWN(completion) && done(completion);
    if (!is_done && CHOOSE("the wait times out"))
        return 0;
    consume(completion);
    return memprove_input("the time that is left, less 1", 30, 0) + 1;
}

int wait_for_completion_interruptible(void *completion)
{
    return wait_for_completion_timeout(completion) ? 0 : -ERESTARTSYS;
}

long wait_for_completion_interruptible_timeout(void *completion)
{
    long left = wait_for_completion_timeout(completion);
    return !left && CHOOSE("a signal ends the wait") ? -ERESTARTSYS : left;
}

int wait_for_completion_killable(void *completion) SAME_AS(wait_for_completion_interruptible);
long wait_for_completion_killable_timeout(void *completion)
    SAME_AS(wait_for_completion_interruptible_timeout);
