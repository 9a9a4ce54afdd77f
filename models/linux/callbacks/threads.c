/* Kernel threads, and the other functions that the kernel runs once on the driver's behalf. */
#include "linux/callbacks/table.h"

/* A thread runs from its start to its end in one go. It really ends only when it is stopped, so
 * nothing is confirmed after an end before that. */
static void finish_thread(struct callback *thread)
{
    memprove_note_step("a kernel thread runs");
    ((int (*)(void *))thread->first)(thread->second);
}

static void run_thread(struct callback *thread)
{
    __memprove_cancel_row(thread);
    memprove_doubt("the kernel thread may not have ended yet");
}

void *kthread_create_on_node(void *function, void *data)
{
    if (memprove_allocation_fails())
        return ERR_PTR(-ENOMEM);
    void *task = __memprove_kernel_object();
    ADD_CALLBACK(run_thread, task, function, data, .finish = finish_thread);
    return task;
}

bool kthread_should_stop(void)
{
    return CHOOSE("the thread is told to stop");
}

int kthread_stop(void *task)
{
    memprove_check_read(task, 1);
    __memprove_cancel_callback(run_thread, task);
    return __memprove_kernel_status("kthread_stop");
}

int request_firmware(void **image);

static void load_firmware(struct callback *request)
{
    void *image = NULL;
    memprove_note_step("the request for firmware ends");
    request_firmware(&image);
    ((void (*)(void *, void *))request->first)(image, request->key);
}

/* The request holds the module, and drivers wait for its end before they let go of the device. */
int request_firmware_nowait(UNUSED void *module, UNUSED bool notifies, UNUSED const char *name,
                            UNUSED void *device, UNUSED gfp_t flags, void *context, void *function)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    ADD_CALLBACK(__memprove_cancel_row, context, function, .finish = load_firmware,
                 .traits = IS_EVENT | IS_SESSION);
    return 0;
}
