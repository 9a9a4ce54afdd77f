/* URBs are counted, by their anchors too, and their frames have any length. */
#include "support/include/services.h"

struct usb_iso_packet_descriptor {
    unsigned length, actual_length;
};

struct usb_anchor {
    int state;
};

struct urb {
    int kref, status, number_of_packets;
    struct usb_anchor *anchor;
    void (*complete)(struct urb *);
    struct usb_iso_packet_descriptor iso_frame_desc[];
};

struct urb *usb_alloc_urb(int packets, unsigned flags);
void usb_free_urb(struct urb *urb);
int usb_submit_urb(struct urb *urb, unsigned flags);
void usb_kill_urb(struct urb *urb);
void usb_anchor_urb(struct urb *urb, struct usb_anchor *anchor);
void usb_unanchor_urb(struct urb *urb);
void schedule(void);

static char table[256 - FAULTY];

static void take_frame(struct urb *urb)
{
    table[urb->iso_frame_desc[0].actual_length] = 1; /* expect(BUG): out-of-bounds */
}

static void streams(void)
{
    struct urb *urb = usb_alloc_urb(1, GFP_KERNEL);
    if (!urb)
        return;
    urb->complete = take_frame;
    urb->number_of_packets = 1;
    urb->iso_frame_desc[0].length = 255;
    if (usb_submit_urb(urb, GFP_KERNEL) == 0)
        schedule();
    usb_kill_urb(urb);
    usb_free_urb(urb);
}

static void kills(void)
{
    struct urb *urb = usb_alloc_urb(0, GFP_KERNEL);
    if (usb_submit_urb(urb, GFP_KERNEL) == 0) {
        usb_kill_urb(urb);
        if (FAULTY)
            return;
    }
    usb_free_urb(urb);
} /* expect(BUG): leak */

static void anchors(void)
{
    struct usb_anchor anchor = {0};
    struct urb *urb = usb_alloc_urb(0, GFP_KERNEL);
    if (!urb)
        return;
    if (!FAULTY)
        usb_anchor_urb(urb, &anchor);
    usb_free_urb(urb);
    urb->status = 0; /* expect(BUG): use-after-free */
    usb_unanchor_urb(urb);
}

MODULE_OF_CASES(CASE(streams), CASE(kills), CASE(anchors))
