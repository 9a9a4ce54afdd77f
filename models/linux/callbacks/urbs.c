/* USB requests. A submitted URB waits among the callbacks until it completes or is killed. */
#include "linux/callbacks/table.h"

enum { URB_FREE_BUFFER = 0x100 };

#define COUNT(urb) GET(int, urb, "urb.kref")

void *usb_alloc_urb(int packets, gfp_t flags)
{
    size_t size =
        __memprove_size("urb") + (size_t)packets * __memprove_size("usb_iso_packet_descriptor");
    void *urb = __kmalloc(size + !size, flags | GFP_ZERO);
    if (urb)
        SET(int, urb, "urb.kref", 1);
    return urb;
}

void *usb_get_urb(void *urb)
{
    if (IS_GIVEN(urb))
        SET(int, urb, "urb.kref", COUNT(urb) + 1);
    return urb;
}

static void complete(void *urb, int status, unsigned length)
{
    void (*function)(void *) = GET(void *, urb, "urb.complete");
    SET(int, urb, "urb.status", status);
    SET(unsigned, urb, "urb.actual_length", length);
    if (function)
        function(urb);
}

void usb_free_urb(void *urb)
{
    if (!IS_OWN(urb))
        return;
    SET(int, urb, "urb.kref", COUNT(urb) - 1);
    if (COUNT(urb))
        return;
    if (GET(unsigned, urb, "urb.transfer_flags") & URB_FREE_BUFFER)
        kfree(GET(void *, urb, "urb.transfer_buffer"));
    kfree(urb);
}

static void run_urb(struct callback *callback)
{
    void *urb = callback->key;
    unsigned size = GET(unsigned, urb, "urb.transfer_buffer_length");
    unsigned length = (unsigned)memprove_input("the URB's actual length", 31, 0);
    *callback = (struct callback){0};
    memprove_note_step("a URB completes");
    memprove_assume(length <= size);
    if (GET(unsigned, urb, "urb.pipe") & USB_DIR_IN &&
        IS_GIVEN(GET(void *, urb, "urb.transfer_buffer")))
        memprove_fill_arbitrary(GET(void *, urb, "urb.transfer_buffer"), size);
    complete(urb, __memprove_kernel_status("the URB's status"), length);
    usb_free_urb(urb);
}

/* The kernel completes all URBs of an interface that goes away, so none of them leaks there. */
int usb_submit_urb(void *urb)
{
    if (!IS_GIVEN(urb) || CHOOSE("usb_submit_urb fails"))
        return __memprove_kernel_error("usb_submit_urb");
    memprove_escape(urb);
    if (__memprove_add_callback(run_urb, urb, NULL, NULL))
        usb_get_urb(urb);
    return 0;
}

void usb_kill_urb(void *urb)
{
    if (!IS_GIVEN(urb))
        return;
    memprove_check_write(urb, __memprove_size("urb"));
    if (__memprove_cancel_callback(run_urb, urb))
        usb_free_urb(urb);
}

void usb_poison_urb(void *urb) SAME_AS(usb_kill_urb);

static void cancel_urb(struct callback *callback)
{
    usb_kill_urb(callback->key);
}

/* An anchor holds a URB only while it is submitted, and so adds nothing to that reference. */
void usb_anchor_urb(void *urb, void *anchor)
{
    SET(void *, urb, "urb.anchor", anchor);
}

void usb_kill_anchored_urbs(void)
{
    __memprove_each_callback(run_urb, cancel_urb);
}
