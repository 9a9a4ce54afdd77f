/* Work items, timers and tasklets. Each runs once for each time that it is scheduled. */
#include "linux/callbacks/table.h"

static void run_once(struct callback *callback, const char *sentence)
{
    void (*function)(void *) = callback->first;
    void *argument = callback->second;
    *callback = (struct callback){0};
    if (!__memprove_is_ready(function)) {
        if (CHOOSE("the deferred function has nothing to do"))
            return;
        __memprove_pretend_ready();
    }
    memprove_note_step(sentence);
    function(argument);
    __memprove_stop_pretending();
}

static void run_work(struct callback *callback)
{
    run_once(callback, "a work item runs");
}

static void run_timer(struct callback *callback)
{
    run_once(callback, "a timer expires");
}

static void run_tasklet(struct callback *callback)
{
    run_once(callback, "a tasklet runs");
}

bool queue_work_on(UNUSED int cpu, UNUSED void *queue, void *work)
{
    return __memprove_add_callback(run_work, work, GET(void *, work, "work_struct.func"), work);
}

bool cancel_work_sync(void *work)
{
    memprove_check_write(work, __memprove_size("work_struct"));
    return __memprove_cancel_callback(run_work, work);
}

bool flush_work(void *work)
{
    __memprove_flush_callbacks(run_work, work);
    return CHOOSE("flush_work");
}

void __flush_workqueue(void)
{
    __memprove_flush_callbacks(run_work, NULL);
}

/* A delayed_work begins with its work_struct. */
bool queue_delayed_work_on(int cpu, void *queue, void *work) SAME_AS(queue_work_on);
bool mod_delayed_work_on(int cpu, void *queue, void *work) SAME_AS(queue_work_on);
bool cancel_delayed_work(void *work) SAME_AS(cancel_work_sync);
bool cancel_delayed_work_sync(void *work) SAME_AS(cancel_work_sync);
bool flush_delayed_work(void *work) SAME_AS(flush_work);
void drain_workqueue(void) SAME_AS(__flush_workqueue);
void destroy_workqueue(void) SAME_AS(__flush_workqueue);

void init_timer_key(void *timer, void *function)
{
    memprove_check_write(timer, __memprove_size("timer_list"));
    SET(void *, timer, "timer_list.function", function);
}

int mod_timer(void *timer)
{
    return !__memprove_add_callback(run_timer, timer, GET(void *, timer, "timer_list.function"),
                                    timer);
}

int timer_delete(void *timer)
{
    memprove_check_write(timer, __memprove_size("timer_list"));
    return __memprove_cancel_callback(run_timer, timer);
}

int add_timer(void *timer) SAME_AS(mod_timer);
int timer_delete_sync(void *timer) SAME_AS(timer_delete);
int timer_shutdown_sync(void *timer) SAME_AS(timer_delete);
int del_timer(void *timer) SAME_AS(timer_delete);
int del_timer_sync(void *timer) SAME_AS(timer_delete);

void tasklet_init(void *tasklet, void *function, void *data)
{
    SET(void *, tasklet, "tasklet_struct.func", function);
    SET(void *, tasklet, "tasklet_struct.data", data);
}

void tasklet_setup(void *tasklet, void *function)
{
    tasklet_init(tasklet, function, tasklet);
}

/* A tasklet that is declared with a callback has no data, and is given itself. */
void tasklet_schedule(void *tasklet)
{
    void *data = GET(void *, tasklet, "tasklet_struct.data");
    __memprove_add_callback(run_tasklet, tasklet, GET(void *, tasklet, "tasklet_struct.func"),
                            __memprove_is_unset((long)data) ? tasklet : data);
}

void tasklet_hi_schedule(void *tasklet) SAME_AS(tasklet_schedule);

void tasklet_kill(void *tasklet)
{
    __memprove_cancel_callback(run_tasklet, tasklet);
}
