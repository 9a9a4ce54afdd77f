/* Devices that programs open and close. While one is open it has a second row, so that the other
 * callbacks run in between. */
#include "linux/callbacks/table.h"

static void close_session(struct callback *session)
{
    void (*close)(void *) = session->first;
    memprove_note_step("the device is closed");
    if (close)
        close(session->key);
}

static void run_session(struct callback *session)
{
    __memprove_timing = COMES_ALWAYS;
    __memprove_cancel_row(session);
}

bool __memprove_is_open(const void *object)
{
    return __memprove_find_callback(run_session, object) != NULL;
}

static void run_openable(struct callback *device)
{
    int (*open)(void *) = device->first;
    void *object = device->key, *close = device->second;
    memprove_assume(!__memprove_is_open(object));
    memprove_note_step("a program opens the device");
    __memprove_timing = COMES_ALWAYS;
    ADD_CALLBACK(run_session, object, close, .finish = close_session);
    struct callback *session = __memprove_find_callback(run_session, object);
    if (open && open(object) != 0 && session)
        *session = (struct callback){0};
}

void __memprove_add_openable(void *object, void *open, void *close)
{
    ADD_CALLBACK(run_openable, object, open, close);
}

void __memprove_remove_openable(void *object)
{
    __memprove_cancel_callback(run_openable, object);
    __memprove_cancel_callback(run_session, object);
}
