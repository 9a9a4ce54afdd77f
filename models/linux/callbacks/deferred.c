/* Work items, timers and tasklets. Each runs once for each time that it is scheduled. */
#include "linux/callbacks/table.h"

static bool schedule_once(callback_step *run, void *key, void *function, void *argument)
{
    return ADD_CALLBACK(run, key, function, argument, .traits = IS_EVENT | OUTLIVES_DEVICE);
}

static void run_once(struct callback *callback, const char *sentence)
{
    void (*function)(void *) = callback->first;
    void *key = callback->key, *argument = callback->second;
    *callback = (struct callback){0};
    memprove_note_step(sentence);
    /* The function's own use of freed memory makes the better finding. */
    bool is_gone = IS_OWN(key) && !(memprove_inspect(key, MEMPROVE_KIND) & MEMPROVE_IS_LIVE);
    function(argument);
    if (is_gone)
        memprove_check_write(key, 1);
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

bool queue_work_on(UNUSED int cpu, void *queue, void *work)
{
    return ADD_CALLBACK(run_work, work, GET(void *, work, "work_struct.func"), work, queue,
                        .traits = IS_EVENT | OUTLIVES_DEVICE);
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
bool cancel_work(void *work) SAME_AS(cancel_work_sync);
bool cancel_delayed_work(void *work) SAME_AS(cancel_work_sync);
bool cancel_delayed_work_sync(void *work) SAME_AS(cancel_work_sync);
bool flush_delayed_work(void *work) SAME_AS(flush_work);
void drain_workqueue(void) SAME_AS(__flush_workqueue);

static void forget_work(struct callback *work, void *queue)
{
    if (ARE_SAME(work->third, queue))
        __memprove_cancel_row(work);
}

void destroy_workqueue(void *queue)
{
    __flush_workqueue();
    __memprove_each_callback(run_work, forget_work, queue);
}

void init_timer_key(void *timer, void *function)
{
    memprove_check_write(timer, __memprove_size("timer_list"));
    SET(void *, timer, "timer_list.function", function);
}

int mod_timer(void *timer)
{
    return !schedule_once(run_timer, timer, GET(void *, timer, "timer_list.function"), timer);
}

int timer_delete(void *timer)
{
    memprove_check_write(timer, __memprove_size("timer_list"));
    return __memprove_cancel_callback(run_timer, timer);
}

int timer_reduce(void *timer) SAME_AS(mod_timer);
int add_timer_on(void *timer) SAME_AS(mod_timer);
int try_to_del_timer_sync(void *timer) SAME_AS(timer_delete);
int add_timer(void *timer) SAME_AS(mod_timer);
int timer_delete_sync(void *timer) SAME_AS(timer_delete);
int timer_shutdown_sync(void *timer) SAME_AS(timer_delete);
int del_timer(void *timer) SAME_AS(timer_delete);
int del_timer_sync(void *timer) SAME_AS(timer_delete);

enum { HRTIMER_RESTART = 1 };

static void run_precise_timer(struct callback *callback)
{
    struct callback copy = *callback;
    *callback = (struct callback){0};
    memprove_note_step("a timer expires");
    if (((int (*)(void *))GET(void *, copy.key, "hrtimer.function"))(copy.key) == HRTIMER_RESTART)
        __memprove_add_callback(&copy);
}

void hrtimer_start_range_ns(void *timer)
{
    schedule_once(run_precise_timer, timer, NULL, NULL);
}

int hrtimer_cancel(void *timer)
{
    memprove_check_write(timer, __memprove_size("hrtimer"));
    return __memprove_cancel_callback(run_precise_timer, timer);
}

int hrtimer_try_to_cancel(void *timer) SAME_AS(hrtimer_cancel);

bool hrtimer_active(void *timer)
{
    return __memprove_find_callback(run_precise_timer, timer) != NULL;
}

/* The kernel's own test reads a link that no model sets. */
int timer_pending(void *timer)
{
    memprove_check_read(timer, __memprove_size("timer_list"));
    return __memprove_find_callback(run_timer, timer) ||
           __memprove_find_callback(
               run_work, HAS("delayed_work.timer") ? CONTAINER(timer, "delayed_work.timer") : NULL);
}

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
    schedule_once(run_tasklet, tasklet, GET(void *, tasklet, "tasklet_struct.func"),
                  __memprove_is_unset((long)data) ? tasklet : data);
}

void tasklet_hi_schedule(void *tasklet) SAME_AS(tasklet_schedule);

void tasklet_kill(void *tasklet)
{
    __memprove_cancel_callback(run_tasklet, tasklet);
}
