/* Synchronous USB messages. What comes from the device holds any values. */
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
