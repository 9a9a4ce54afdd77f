/* Input devices, which programs open and close once they are registered. */
#include "linux/callbacks/table.h"
#include "linux/counted_object.h"

COUNTED_OBJECT(input_dev, "dev")

/* A managed input device keeps a mark in its private area. */
void *input_allocate_device(void)
{
    return new_input_dev(sizeof(bool));
}

void *devm_input_allocate_device(void *parent)
{
    void *object = __memprove_manage(input_allocate_device(), put_input_dev);
    if (object) {
        *(bool *)AREA(object, "input_dev") = 1;
        SET(void *, object, "input_dev.dev.parent", parent);
    }
    return object;
}

void input_free_device(void *object)
{
    devm_remove_action(NULL, put_input_dev, object);
    put_input_dev(object);
}

static void run_poll(struct callback *poller)
{
    void *object = poller->key;
    memprove_assume(!GET(void *, object, "input_dev.open") || __memprove_is_open(object));
    memprove_note_step("the input device is polled");
    ((void (*)(void *))poller->first)(object);
}

int input_setup_polling(void *object, void *poll)
{
    if (memprove_allocation_fails())
        return -ENOMEM;
    ADD_CALLBACK(run_poll, object, poll);
    return 0;
}

int input_register_device(void *object)
{
    void *open = GET(void *, object, "input_dev.open"),
         *close = GET(void *, object, "input_dev.close");
    if (FAILS("input_register_device fails"))
        return __memprove_kernel_error("input_register_device");
    if (open || close)
        __memprove_add_openable(object, open, close);
    if ((open || close) && *(bool *)AREA(object, "input_dev"))
        memprove_assume(devm_add_action(NULL, __memprove_remove_openable, object) == 0);
    OFFER("input_dev", object);
    __memprove_may_call_early(object);
    return 0;
}

void input_unregister_device(void *object)
{
    __memprove_remove_openable(object);
    __memprove_cancel_callback(run_poll, object);
    __memprove_take_back(object);
    if (!*(bool *)AREA(object, "input_dev"))
        put_input_dev(object);
}

void input_event(void *object)
{
    memprove_check_read(object, 1);
}

void __gameport_register_port(void *port)
{
    OFFER("gameport", port);
    __memprove_may_call_early(port);
}

void __serio_register_port(void *port)
{
    __memprove_add_openable(port, GET(void *, port, "serio.open"),
                            GET(void *, port, "serio.close"));
    OFFER("serio", port);
    __memprove_may_call_early(port);
}

/* The core frees a port that is taken back. */
void serio_unregister_port(void *port)
{
    __memprove_remove_openable(port);
    __memprove_take_back(port);
    if (IS_OWN(port))
        kfree(port);
}

void gameport_unregister_port(void *port) SAME_AS(serio_unregister_port);
