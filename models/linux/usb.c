/* Synchronous USB messages, and the life of a gadget. What comes from the device holds any values.
 */
#include "kernel.h"

static void transfer(bool is_in, void *data, size_t size)
{
    if (is_in)
        memprove_fill_arbitrary(data, size);
    else
        memprove_check_read(data, size);
}

int usb_control_msg(UNUSED void *device, UNUSED unsigned pipe, UNUSED unsigned char request,
                    unsigned char type, UNUSED unsigned short value, UNUSED unsigned short index,
                    void *data, unsigned short size)
{
    transfer(type & USB_DIR_IN, data, size);
    return __memprove_kernel_count("usb_control_msg", size);
}

int usb_control_msg_recv(UNUSED void *device, UNUSED unsigned char endpoint,
                         UNUSED unsigned char request, UNUSED unsigned char type,
                         UNUSED unsigned short value, UNUSED unsigned short index, void *data,
                         unsigned short size)
{
    transfer(1, data, size);
    return __memprove_kernel_status("usb_control_msg_recv");
}

int usb_control_msg_send(UNUSED void *device, UNUSED unsigned char endpoint,
                         UNUSED unsigned char request, UNUSED unsigned char type,
                         UNUSED unsigned short value, UNUSED unsigned short index, void *data,
                         unsigned short size)
{
    transfer(0, data, size);
    return __memprove_kernel_status("usb_control_msg_send");
}

int usb_get_descriptor(UNUSED void *device, UNUSED unsigned char type, UNUSED unsigned char index,
                       void *data, int size)
{
    if (size <= 0)
        return __memprove_kernel_error("usb_get_descriptor");
    transfer(1, data, (size_t)size);
    return __memprove_kernel_count("usb_get_descriptor", (size_t)size);
}

/* A descriptor has at most 126 characters, each of up to 3 bytes in UTF-8. */
int usb_string(UNUSED void *device, UNUSED int index, char *to, size_t size)
{
    if (!size)
        return __memprove_kernel_error("usb_string");
    int length = __memprove_kernel_count("usb_string", 3 * 126);
    memprove_assume(length < (long)size);
    *to = 0;
    if (length > 0) {
        memprove_fill_nonzero(to, (size_t)length, 1);
        to[length] = 0;
    }
    return length;
}

int usb_bulk_msg(UNUSED void *device, unsigned pipe, void *data, int size, int *actual)
{
    int length = (int)memprove_input("the message's actual length", 31, 0);
    memprove_assume(length <= size);
    transfer(pipe & USB_DIR_IN, data, (size_t)size);
    if (IS_GIVEN(actual))
        *actual = length;
    return __memprove_kernel_status("usb_bulk_msg");
}

int usb_interrupt_msg(void *device, unsigned pipe, void *data, int size, int *actual)
    SAME_AS(usb_bulk_msg);

/* A gadget is a device like any other, whose release the driver may name. */
void usb_initialize_gadget(void *parent, void *gadget, void (*release)(void *))
{
    __memprove_begin_device(AT(gadget, "usb_gadget.dev"), release);
    SET(void *, gadget, "usb_gadget.dev.parent", parent);
}

/* The place of the device on its bus, such as "usb-0000:00:14.0-1.2". */
int usb_make_path(UNUSED void *device, char *to, size_t size)
{
    enum { SHORTEST_PATH = 7 };
    size_t length =
        SHORTEST_PATH + (size_t)memprove_input("the length of the USB path, less 7", 6, 0);
    size_t written = length < size ? length : size - 1;
    if (size) {
        memprove_fill_nonzero(to, written, 1);
        to[written] = 0;
    }
    return length < size ? (int)length : -1;
}
