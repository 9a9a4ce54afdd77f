/* USB requests. A submitted URB waits among the callbacks until it completes or is killed. */
#include "linux/callbacks/table.h"

enum { URB_FREE_BUFFER = 0x100, ENOENT = 2, EBUSY = 16 };

static bool is_killing;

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

void usb_anchor_urb(void *urb, void *anchor)
{
    memprove_check_write(anchor, __memprove_size("usb_anchor"));
    usb_get_urb(urb);
    SET(void *, urb, "urb.anchor", anchor);
}

void usb_unanchor_urb(void *urb)
{
    if (!IS_OWN(urb) || !GET(void *, urb, "urb.anchor"))
        return;
    SET(void *, urb, "urb.anchor", NULL);
    usb_free_urb(urb);
}

static void complete(void *urb, int status, unsigned length)
{
    void (*function)(void *) = GET(void *, urb, "urb.complete");
    SET(int, urb, "urb.status", status);
    SET(unsigned, urb, "urb.actual_length", length);
    usb_unanchor_urb(urb);
    if (function)
        function(urb);
    usb_free_urb(urb);
}

static unsigned actual_length(unsigned most)
{
    unsigned length = (unsigned)memprove_input("the URB's actual length", 31, 0);
    memprove_assume(length <= most);
    return length;
}

static void fill_frames(void *urb)
{
    if (!(__memprove_uses("usb_iso_packet_descriptor.actual_length") & IS_READ) &&
        !(__memprove_uses("usb_iso_packet_descriptor.status") & IS_READ))
        return;
    for (int i = 0; i < GET(int, urb, "urb.number_of_packets"); i++) {
        char *frame =
            AT(urb, "urb.iso_frame_desc") + i * __memprove_size("usb_iso_packet_descriptor");
        SET(unsigned, frame, "usb_iso_packet_descriptor.actual_length",
            actual_length(GET(unsigned, frame, "usb_iso_packet_descriptor.length")));
        SET(int, frame, "usb_iso_packet_descriptor.status",
            __memprove_kernel_status("the frame's status"));
    }
}

static void run_urb(struct callback *callback)
{
    void *urb = callback->key;
    unsigned size = GET(unsigned, urb, "urb.transfer_buffer_length");
    *callback = (struct callback){0};
    memprove_note_step("a URB completes");
    if (GET(unsigned, urb, "urb.pipe") & USB_DIR_IN &&
        IS_GIVEN(GET(void *, urb, "urb.transfer_buffer")))
        memprove_fill_arbitrary(GET(void *, urb, "urb.transfer_buffer"), size);
    fill_frames(urb);
    complete(urb, __memprove_kernel_status("the URB's status"), actual_length(size));
}

/* The handler of a URB that is killed runs, and can submit nothing. */
static void finish_urb(struct callback *callback)
{
    bool was_killing = is_killing;
    memprove_note_step("a URB is killed, and its handler runs");
    is_killing = 1;
    complete(callback->key, -ENOENT, 0);
    is_killing = was_killing;
}

/* The kernel kills the URBs of an interface before it disconnects the driver, and after a probe
 * that has failed. */
int usb_submit_urb(void *urb)
{
    if (!IS_GIVEN(urb) || is_killing || FAILS("usb_submit_urb fails"))
        return __memprove_kernel_error("usb_submit_urb");
    if (!ADD_CALLBACK(run_urb, urb, .finish = finish_urb, .traits = IS_EVENT | IS_SESSION))
        return -EBUSY;
    usb_get_urb(urb);
    return 0;
}

void usb_kill_urb(void *urb)
{
    if (!IS_GIVEN(urb))
        return;
    memprove_check_write(urb, __memprove_size("urb"));
    __memprove_cancel_callback(run_urb, urb);
}

void usb_poison_urb(void *urb) SAME_AS(usb_kill_urb);

static void kill_if_anchored(struct callback *callback, void *anchor)
{
    if (ARE_SAME(GET(void *, callback->key, "urb.anchor"), anchor))
        __memprove_cancel_row(callback);
}

void usb_kill_anchored_urbs(void *anchor)
{
    memprove_check_write(anchor, __memprove_size("usb_anchor"));
    __memprove_each_callback(run_urb, kill_if_anchored, anchor);
}

void usb_poison_anchored_urbs(void *anchor) SAME_AS(usb_kill_anchored_urbs);

int usb_wait_anchor_empty_timeout(void *anchor)
{
    if (CHOOSE("the wait for the anchor times out"))
        return 0;
    usb_kill_anchored_urbs(anchor);
    return 1;
}
