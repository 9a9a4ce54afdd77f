/* Interrupts, work, timers and tasklets, and waiting for them. An interrupt may come any number of
 * times; the others run once for each time that they are scheduled. */
#include "kernel.h"

enum { IRQ_WAKE_THREAD = 2 };

typedef int handler(int irq, void *data);

static void run_interrupt(struct callback *callback)
{
    handler *first = callback->first, *threaded = callback->second;
    void *data = callback->key;
    int irq = (int)memprove_input("the interrupt", 31, 0);
    memprove_note_step("an interrupt arrives");
    if (!__memprove_is_ready(first) || !__memprove_is_ready(threaded))
        __memprove_pretend_ready();
    if ((!first || first(irq, data) == IRQ_WAKE_THREAD) && threaded)
        threaded(irq, data);
    __memprove_stop_pretending();
}

int request_threaded_irq(UNUSED unsigned irq, handler *first, handler *threaded, UNUSED long flags,
                         UNUSED const char *name, void *data)
{
    if (CHOOSE("request_irq fails"))
        return __memprove_kernel_error("request_irq");
    __memprove_add_callback(run_interrupt, data, first, threaded);
    return 0;
}

int request_any_context_irq(unsigned irq, handler *first, long flags, const char *name, void *data)
{
    return request_threaded_irq(irq, first, NULL, flags, name, data);
}

int devm_request_threaded_irq(UNUSED void *device, unsigned irq, handler *first, handler *threaded,
                              long flags, const char *name, void *data)
{
    return request_threaded_irq(irq, first, threaded, flags, name, data);
}

int devm_request_any_context_irq(UNUSED void *device, unsigned irq, handler *first, long flags,
                                 const char *name, void *data)
{
    return request_threaded_irq(irq, first, NULL, flags, name, data);
}

const void *free_irq(UNUSED unsigned irq, void *data)
{
    __memprove_cancel_callback(run_interrupt, data);
    return __memprove_kernel_object();
}

void devm_free_irq(UNUSED void *device, unsigned irq, void *data)
{
    free_irq(irq, data);
}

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
